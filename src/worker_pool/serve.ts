/** The worker's side of a pool. */

import { readSnapshot } from "../shared/snapshot_ref.ts";
import { describe } from "../support/describe.ts";
import { buffersOf, columnOf, findUnsendable, type Values, valuesIn } from "./columns.ts";
import type { Batch, Reply, Request, Task } from "./messages.ts";
import { makeExitKnown, parentPort, type Port } from "./runtime.ts";
import { toThrown } from "./thrown.ts";

type RowFunction = (...args: unknown[]) => unknown;

/** A reduction has one result, its running total. */
const TOTAL = 0;

/** Runs the batches that arrive. Outside a worker it does nothing. */
export function serve(): void {
  const port = parentPort();
  if (port === undefined) return;
  const announced = makeExitKnown(port);
  const tasks = new Map<number, Task>();
  port.addEventListener("message", async ({ data }) => {
    const request = data as Request;
    if (request.type === "forget") return tasks.delete(request.job);
    const task = request.task ?? tasks.get(request.job)!;
    tasks.set(request.job, task);
    await announced;
    await new BatchRunner(task, request).work(port);
  });
  // The pool would wait for ever for a batch that never arrived, so make this worker fail.
  port.addEventListener("messageerror", () => {
    throw new TypeError("A batch could not be read");
  });
}

async function load({ module, name }: Task): Promise<RowFunction> {
  const exports = await import(/* @vite-ignore */ /* webpackIgnore: true */ module);
  if (typeof exports[name] === "function") return exports[name];
  throw new TypeError(`The module exports no function ${describe(name)}`);
}

/** Calls the user's function on the rows of one batch, and posts the outcome. */
class BatchRunner {
  /** The keys of a snapshot's rows. Other rows are known by their indexes. */
  private keys: number[] | undefined = undefined;
  private readonly results: unknown[] = [];
  /** The position in the batch of the row that is being worked on, to name it if it fails. */
  private position: number | undefined = undefined;

  constructor(private readonly task: Task, private readonly batch: Batch) {}

  async work(port: Port): Promise<void> {
    try {
      const call = await load(this.task);
      const rows = this.read();
      const { reduction } = this.task;
      if (reduction) this.results.push(structuredClone(reduction.initial));
      for (let pending = this.run(call, rows, 0); pending !== undefined;) {
        this.results[this.results.length - 1] = await pending;
        pending = this.run(call, rows, this.position! + 1);
      }
      this.position = undefined;
      this.send(port);
    } catch (error) {
      const key = this.position === undefined ? undefined : this.keyAt(this.position);
      port.postMessage({ type: "firn:failed", thrown: toThrown(error), key } satisfies Reply, []);
    }
  }

  private read(): Values {
    const { rows, start, end } = this.batch;
    if ("type" in rows) return valuesIn(rows);
    const values: unknown[] = [];
    const keys: number[] = this.keys = [];
    readSnapshot(rows, start, end, (value, key) => {
      values.push(value);
      keys.push(key);
    });
    return values;
  }

  private keyAt(position: number): number {
    return this.keys === undefined ? this.batch.start + position : this.keys[position];
  }

  /** Calls the function on the rows from `start` on, until it returns a promise. */
  private run(call: RowFunction, rows: Values, start: number): Promise<unknown> | undefined {
    const { results, task: { context, reduction, stop } } = this;
    for (let i = start; i < rows.length; i++) {
      if (stop !== undefined && Atomics.load(stop, 0) !== 0) throw new Error("The job is over");
      this.position = i;
      const result = reduction
        ? results[TOTAL] = call(results[TOTAL], rows[i], this.keyAt(i), context)
        : results[i] = call(rows[i], this.keyAt(i), context);
      if (result instanceof Promise) return result;
    }
    return undefined;
  }

  private send(port: Port): void {
    try {
      const results = columnOf(this.results);
      port.postMessage({ type: "firn:done", results } satisfies Reply, buffersOf(results));
    } catch (error) {
      const { results, task } = this;
      const count = task.reduction ? 0 : results.length;
      this.position = findUnsendable(0, count, (i) => columnOf([results[i]]));
      throw error;
    }
  }
}
