/** One call of `map` or `reduce`: which batches are out, and how it ends. */

import { describe } from "../support/describe.ts";
import { buffersOf, findUnsendable, type Values, valuesIn } from "./columns.ts";
import { WorkerError } from "./errors.ts";
import type { Batch, Brief, Reply } from "./messages.ts";
import type { Port } from "./runtime.ts";
import type { Supply } from "./row_source.ts";
import { fromThrown, summaryOf } from "./thrown.ts";
import type { JobOptions } from "./types.ts";

/** Enough for uneven rows to even out, and few enough for messages to cost little. */
const BATCHES = 64;
const MAX_BATCH_SIZE = 2 ** 16;

export interface Plan extends Omit<JobOptions, "context"> {
  readonly brief: Brief;
  readonly supply: Supply;
  /** Takes the results of each batch, in the order of the rows. */
  readonly collect: (results: Values) => void;
}

export class Job {
  /** Settles when the job does. */
  readonly ended: Promise<void>;
  isOver = false;
  private readonly batchSize: number;
  /** The results that are ahead of their turn, by their first row. */
  private readonly early = new Map<number, Values>();
  /** Rows that were sent, rows that came back, and rows that were collected. */
  private sent = 0;
  private done = 0;
  private collected = 0;
  private batchesOut = 0;
  private resolve!: () => void;
  private reject!: (reason: unknown) => void;
  private readonly abort = () => this.fail(this.plan.signal!.reason);

  /** `onOver` is called as soon as the outcome is known. Batches may still be out then. */
  constructor(readonly id: number, private readonly plan: Plan, private onOver: () => void) {
    this.batchSize = plan.batchSize ??
      Math.min(Math.ceil(plan.supply.size / BATCHES), MAX_BATCH_SIZE);
    this.ended = new Promise((resolve, reject) => Object.assign(this, { resolve, reject }));
    plan.signal?.addEventListener("abort", this.abort);
  }

  get hasUnsent(): boolean {
    return !this.isOver && this.sent < this.plan.supply.size;
  }

  /** Posts the next batch and returns its first row, or fails the job and returns `undefined`. */
  send(port: Port, isBriefed: boolean): number | undefined {
    if (!this.checkSupply()) return undefined;
    const { supply, brief } = this.plan;
    const start = this.sent;
    const end = this.endOf(start);
    try {
      const rows = supply.take(start, end);
      const batch: Batch = { type: "batch", job: this.id, start, end, rows };
      port.postMessage(
        isBriefed ? batch : { ...batch, brief },
        "kind" in rows ? buffersOf(rows) : [],
      );
    } catch (cause) {
      const key = findUnsendable(start, end, (row) => supply.take(row, row + 1));
      this.blame(summaryOf(cause), { cause, key });
      return undefined;
    }
    this.sent = end;
    this.batchesOut++;
    return start;
  }

  receive(start: number, reply: Reply): void {
    const isWanted = !this.isOver && this.checkSupply();
    this.recall();
    if (!isWanted) return;
    if (reply.type === "firn:failed") {
      const cause = fromThrown(reply.thrown);
      return this.blame(summaryOf(cause), { cause, key: reply.key });
    }
    const { supply: { size }, collect, onProgress } = this.plan;
    try {
      this.early.set(start, valuesIn(reply.results));
      while (this.early.has(this.collected)) {
        collect(this.early.get(this.collected)!);
        this.early.delete(this.collected);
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
  lose(start: number, cause: unknown): void {
    const rows = `the rows from ${start} up to ${this.endOf(start)}`;
    const reason = cause === undefined ? "" : `: ${summaryOf(cause)}`;
    this.blame(`a worker died with ${rows}${reason}`, { cause });
    this.recall();
  }

  /** Fails the job with a `WorkerError`. */
  blame(reason: string, details: { cause?: unknown; key?: number } = {}): void {
    const { name, reduction } = this.plan.brief;
    const place = details.key === undefined ? "" : ` at row ${details.key}`;
    const action = `${reduction ? "reduce" : "map"} with ${describe(name)}${place}`;
    this.fail(new WorkerError(`Cannot ${action}: ${reason}`, details));
  }

  private fail(reason: unknown): void {
    this.finish(() => this.reject(reason));
  }

  private finish(settle: () => void): void {
    if (this.isOver) return;
    this.isOver = true;
    const { signal, supply, brief: { stop } } = this.plan;
    if (stop !== undefined) Atomics.store(stop, 0, 1);
    signal?.removeEventListener("abort", this.abort);
    if (this.batchesOut === 0) supply.end?.();
    settle();
    this.onOver();
  }

  /** A snapshot stays pinned until its last batch is back, even if the job failed before. */
  private recall(): void {
    if (--this.batchesOut === 0 && this.isOver) this.plan.supply.end?.();
  }

  private checkSupply(): boolean {
    if (this.plan.supply.isValid?.() === false) this.blame("the snapshot's store was closed");
    return !this.isOver;
  }

  private endOf(start: number): number {
    return Math.min(start + this.batchSize, this.plan.supply.size);
  }
}
