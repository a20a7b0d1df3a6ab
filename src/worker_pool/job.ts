/** One call of `map` or `reduce`: which batches are in flight, and how it ends. */

import { describe } from "../support/describe.ts";
import { buffersOf, findUnsendable, type Values, valuesIn } from "./columns.ts";
import { WorkerError } from "./errors.ts";
import type { Batch, Reply, Task } from "./messages.ts";
import type { RowSource } from "./row_source.ts";
import type { Port } from "./runtime.ts";
import { fromThrown, summaryOf } from "./thrown.ts";
import type { JobOptions } from "./types.ts";

/**
 * The default number of batches: enough to balance uneven rows, and few enough for messages to cost
 * little.
 */
const BATCHES = 64;
const MAX_BATCH_SIZE = 2 ** 16;

export interface JobSpec extends Omit<JobOptions, "context"> {
  readonly task: Task;
  readonly source: RowSource;
  /** Takes the results of each batch, in the order of the rows. */
  readonly collect: (results: Values) => void;
}

export class Job {
  /** Settles when the job does. */
  readonly ended: Promise<void>;
  isOver = false;
  private readonly batchSize: number;
  /** The results that came back before those of an earlier batch, by their first row. */
  private readonly outOfOrder = new Map<number, Values>();
  /** Rows that were sent, rows that came back, and rows that were collected. */
  private sent = 0;
  private done = 0;
  private collected = 0;
  private inFlight = 0;
  private resolve!: () => void;
  private reject!: (reason: unknown) => void;
  private readonly abort = () => this.fail(this.spec.signal!.reason);

  /** `onOver` is called as soon as the outcome is known. Batches may still be in flight then. */
  constructor(readonly id: number, private readonly spec: JobSpec, private onOver: () => void) {
    this.batchSize = spec.batchSize ??
      Math.min(Math.ceil(spec.source.size / BATCHES), MAX_BATCH_SIZE);
    this.ended = new Promise((resolve, reject) => Object.assign(this, { resolve, reject }));
    spec.signal?.addEventListener("abort", this.abort);
  }

  get hasUnsent(): boolean {
    return !this.isOver && this.sent < this.spec.source.size;
  }

  /** Posts the next batch and returns its first row, or fails the job and returns `undefined`. */
  send(port: Port, hasTask: boolean): number | undefined {
    if (!this.checkSource()) return undefined;
    const { source, task } = this.spec;
    const start = this.sent;
    const end = this.endOf(start);
    try {
      const rows = source.take(start, end);
      const batch: Batch = { type: "batch", job: this.id, start, end, rows };
      port.postMessage(
        hasTask ? batch : { ...batch, task },
        "type" in rows ? buffersOf(rows) : [],
      );
    } catch (cause) {
      const key = findUnsendable(start, end, (row) => source.take(row, row + 1));
      this.failWithWorkerError(summaryOf(cause), { cause, key });
      return undefined;
    }
    this.sent = end;
    this.inFlight++;
    return start;
  }

  receive(start: number, reply: Reply): void {
    const isWanted = !this.isOver && this.checkSource();
    this.noteBatchEnded();
    if (!isWanted) return;
    if (reply.type === "firn:failed") {
      const cause = fromThrown(reply.thrown);
      return this.failWithWorkerError(summaryOf(cause), { cause, key: reply.key });
    }
    const { source: { size }, collect, onProgress } = this.spec;
    try {
      this.outOfOrder.set(start, valuesIn(reply.results));
      while (this.outOfOrder.has(this.collected)) {
        collect(this.outOfOrder.get(this.collected)!);
        this.outOfOrder.delete(this.collected);
        this.collected = this.endOf(this.collected);
      }
      this.done += this.endOf(start) - start;
      if (!this.isOver) onProgress?.(this.done, size);
    } catch (error) {
      return this.fail(error);
    }
    if (this.done === size) this.finish(this.resolve);
  }

  /** The batch from `start` will not come back, because its worker is gone. */
  loseBatch(start: number, cause: unknown): void {
    const rows = `the rows from ${start} up to ${this.endOf(start)}`;
    const reason = cause === undefined ? "" : `: ${summaryOf(cause)}`;
    this.failWithWorkerError(`a worker died with ${rows}${reason}`, { cause });
    this.noteBatchEnded();
  }

  failWithWorkerError(reason: string, details: { cause?: unknown; key?: number } = {}): void {
    const { name, reduction } = this.spec.task;
    const where = details.key === undefined ? "" : ` at row ${details.key}`;
    const action = `${reduction ? "reduce" : "map"} with ${describe(name)}${where}`;
    this.fail(new WorkerError(`Cannot ${action}: ${reason}`, details));
  }

  private fail(reason: unknown): void {
    this.finish(() => this.reject(reason));
  }

  private finish(resolveOrReject: () => void): void {
    if (this.isOver) return;
    this.isOver = true;
    const { signal, source, task: { stop } } = this.spec;
    if (stop !== undefined) Atomics.store(stop, 0, 1);
    signal?.removeEventListener("abort", this.abort);
    if (this.inFlight === 0) source.end?.();
    resolveOrReject();
    this.onOver();
  }

  /** A snapshot stays pinned until its last batch is back, even if the job failed before. */
  private noteBatchEnded(): void {
    if (--this.inFlight === 0 && this.isOver) this.spec.source.end?.();
  }

  private checkSource(): boolean {
    if (this.spec.source.isValid?.() === false) {
      this.failWithWorkerError("the snapshot's store was closed");
    }
    return !this.isOver;
  }

  private endOf(start: number): number {
    return Math.min(start + this.batchSize, this.spec.source.size);
  }
}
