/** What a pool takes, and how its methods get their types from its module. */

import type { ReadonlyPage } from "../layout/page_format.ts";
import type { CSR } from "../ramp_table/ramp_table.ts";
import type { Snapshot } from "../shared/snapshot.ts";
import type { Sequence } from "../views/source.ts";

/**
 * Any typed array.
 *
 * @internal
 */
export type TypedArray = ArrayBufferView & ReadonlyPage<number | bigint>;

/** What a job can run over. */
export type Rows =
  | Sequence
  | Pick<Snapshot<unknown, never>, "version" | "release">
  | readonly unknown[]
  | TypedArray
  | CSR<TypedArray, Iterable<number>>;

/**
 * A row of `S`, as a function in a worker receives it.
 *
 * @typeParam S The type of the rows.
 */
export type RowOf<S> = S extends { offsets(): unknown; data(): infer D } ? ReadonlyPage<RowOf<D>>
  : S extends { dimension: number; data(): infer D } ? [index: number, value: RowOf<D>]
  : S extends { target(): infer Target } ? RowOf<Target>
  : S extends { values(): Iterable<infer T> } ? T
  : S extends { values: infer Values } ? Values
  : never;

/**
 * The indexes or the keys of `S`.
 *
 * @internal
 */
export type KeyOf<S> = S extends { keys(): Iterable<infer K> } ? K : number;

/**
 * A module whose type was not given.
 *
 * @internal
 */
// deno-lint-ignore no-explicit-any
export type AnyModule = Record<string, (...args: any[]) => any>;

/**
 * The names of the functions in module `M` that can be called with `Args`.
 *
 * @internal
 */
export type NameOf<M, Args extends unknown[]> =
  & { [Name in keyof M]: M[Name] extends (...args: Args) => unknown ? Name : never }[keyof M]
  & string;

/**
 * What function `F` returns, once that is awaited.
 *
 * @internal
 */
export type ResultOf<F> = F extends (...args: never[]) => infer R ? Awaited<R> : never;

/**
 * The parameter of function `F` at `Position`.
 *
 * @internal
 */
export type ParameterOf<F, Position extends number> = F extends (...args: infer Args) => unknown
  ? Args[Position]
  : never;

/** The options of `WorkerPool.create`. */
export interface WorkerPoolOptions {
  /** The most workers to run, from 1 to 1,024. The default is the number of cores. */
  readonly size?: number;
  /**
   * Starts a worker in the pool's place: a Web Worker of type `module`, or one of Node's. It must
   * run the script at `url`, which is `@firn/collections/shared/worker`, or a bundle of it.
   */
  readonly spawn?: (url: URL) => { terminate(): unknown };
}

/**
 * The options of a job.
 *
 * @typeParam Context The type of the function's last argument.
 */
export interface JobOptions<Context = unknown> {
  /** The function's last argument. It is cloned when the job starts, and sent once to a worker. */
  readonly context?: Context;
  /** How many rows a worker takes at a time. The default is 1/64 of them, and at most 65,536. */
  readonly batchSize?: number;
  /** Aborting it rejects the job at once, with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called after each batch with the number of rows that are done. If it throws, the job fails. */
  readonly onProgress?: (done: number, total: number) => void;
}

/**
 * The options of `WorkerPool.reduce`.
 *
 * @typeParam Total The type of the result.
 * @typeParam Context The type of the function's last argument.
 */
export interface ReduceOptions<Total, Context = unknown> extends JobOptions<Context> {
  /** The total of no rows, such as 0 for a sum. Every batch starts from a clone of it. */
  readonly initial: Total;
  /** Joins the total of some rows with that of the rows after them, on the calling thread. */
  readonly combine: (left: Total, right: Total) => Total;
}
