/** What a pool and its workers say to each other. A worker has one batch at a time. */

import type { SnapshotRef } from "../shared/snapshot_ref.ts";
import type { SentColumn } from "./columns.ts";
import type { Thrown } from "./thrown.ts";

/** What all batches of a job have in common. It comes with the first that a worker gets. */
export interface Task {
  readonly module: string;
  readonly name: string;
  readonly context: unknown;
  /** Present if the job is a reduction. */
  readonly reduction?: { readonly initial: unknown };
  /** Set to 1 when the job is over. There is none without `SharedArrayBuffer`. */
  readonly stop?: Int32Array;
}

export interface Batch {
  readonly type: "batch";
  readonly job: number;
  readonly task?: Task;
  readonly start: number;
  readonly end: number;
  readonly rows: SentColumn | SnapshotRef;
}

export type Request = Batch | { readonly type: "forget"; readonly job: number };

/** The outcome of a batch. The results of a reduction are its one total. */
export type Reply =
  | { readonly type: "firn:done"; readonly results: SentColumn }
  | { readonly type: "firn:failed"; readonly thrown: Thrown; readonly key?: number };

/** Says that the worker holds the Web Lock of this name until it ends. */
export interface AliveMessage {
  readonly type: "firn:alive";
  readonly lock: string;
}

/** Says that the worker is ending itself. It is sent only where there are no Web Locks. */
export interface ExitMessage {
  readonly type: "firn:exit";
}
