import { checkIsOptions, checkSignal } from "../shared/checks.ts";
import { DISPOSE } from "../shared/dispose.ts";
import { checkInteger } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { checkOptionNames } from "../support/dev_checks.ts";
import { refuseCollections, type Values } from "./columns.ts";
import type { Task } from "./messages.ts";
import { rowSourceOf } from "./row_source.ts";
import { coreCount, spawnWorker, workerUrl } from "./runtime.ts";
import { Scheduler } from "./scheduler.ts";
import { summaryOf } from "./thrown.ts";
import type {
  AnyModule,
  JobOptions,
  KeyOf,
  NameOf,
  ParameterOf,
  ReduceOptions,
  ResultOf,
  RowOf,
  Rows,
  WorkerPoolOptions,
} from "./types.ts";

const MAX_WORKERS = 1024;
const JOB_OPTIONS = ["batchSize", "context", "onProgress", "signal"];

// Deno caches only what imports lead to, and `--cached-only` needs the workers' script cached.
// Bundlers skip an import that can never run.
// deno-lint-ignore no-constant-condition
if (false) import("./worker.js");

/**
 * Workers that run the functions of one module over the rows of a collection. They start when a
 * job needs them, and keep the process alive until `close`.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link WorkerPool.create WorkerPool.create} |
 * | O(n), shared among the workers | {@link WorkerPool.prototype.map map}, {@link WorkerPool.prototype.reduce reduce} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { f64, RampTable } from "@firn/collections";
 * import { WorkerPool } from "@firn/collections/shared";
 *
 * // Usually a file: new URL("./geometry.ts", import.meta.url).
 * const module = "data:text/javascript,export const length = (row) => Math.hypot(...row)";
 * using pool = WorkerPool.create(module, { size: 2 });
 * const vectors = RampTable.from([[3, 4], [], [-2]], { layout: f64 });
 * assertEquals(await pool.map(vectors, "length"), [5, 0, 2]);
 * ```
 *
 * @typeParam M The type of the module, such as `typeof import("./geometry.ts")`.
 */
export class WorkerPool<M = AnyModule> {
  readonly #module: string;
  readonly #scheduler: Scheduler;

  private constructor(module: string | URL, options: WorkerPoolOptions) {
    checkIsOptions(options);
    checkOptionNames(options, ["size", "spawn"]);
    const { size = Math.min(coreCount(), MAX_WORKERS), spawn } = options;
    checkInteger("make a pool of size", size, 1, MAX_WORKERS);
    if (spawn !== undefined) checkFunction("spawn", spawn);
    this.#module = absolute(module);
    this.#scheduler = new Scheduler(size, spawn ? () => spawn(workerUrl()) : spawnWorker);
  }

  /**
   * A pool for the functions that the module at an absolute URL exports. O(1).
   *
   * @throws {TypeError} If `module` is not an absolute URL.
   * @throws {RangeError} If `size` is not from 1 to 1,024.
   */
  static create<M = AnyModule>(
    module: string | URL,
    options: WorkerPoolOptions = {},
  ): WorkerPool<M> {
    return new WorkerPool(module, options);
  }

  /** The name of the class. */
  get [Symbol.toStringTag](): "WorkerPool" {
    return "WorkerPool";
  }

  /** The most workers that run at once. */
  get size(): number {
    return this.#scheduler.size;
  }

  /**
   * Calls the function `name` with `(row, key, context)` for each row, and gives the results in the
   * order of the rows. The function may be async. O(n), shared among the workers.
   *
   * @throws {TypeError} If the pool is closed, or it cannot take these rows or options.
   * @throws {RangeError} If `batchSize` is not a positive integer.
   * @throws {WorkerError} If the function throws or is missing, a value cannot be sent, or a worker
   * dies.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { WorkerPool } from "@firn/collections/shared";
   *
   * const module = "data:text/javascript,export const scale = (n, index, factor) => n * factor";
   * using pool = WorkerPool.create(module, { size: 2 });
   * assertEquals(await pool.map([1, 2, 3], "scale", { context: 10 }), [10, 20, 30]);
   * ```
   */
  async map<S extends Rows, Name extends NameOf<M, [RowOf<S>, KeyOf<S>, never]>>(
    rows: S,
    name: Name,
    options: JobOptions<ParameterOf<M[Name], 2>> = {},
  ): Promise<ResultOf<M[Name]>[]> {
    checkIsOptions(options);
    checkOptionNames(options, JOB_OPTIONS);
    const results: unknown[] = [];
    await this.#run(rows, { name }, options, (batch) => {
      for (let i = 0; i < batch.length; i++) results.push(batch[i]);
    });
    return results as ResultOf<M[Name]>[];
  }

  /**
   * Reduces each batch of rows by calling the function `name` with `(total, row, key, context)`,
   * and combines the totals in the order of the rows. O(n), shared among the workers.
   *
   * @throws {TypeError} If the pool is closed, or it cannot take these rows or options.
   * @throws {RangeError} If `batchSize` is not a positive integer.
   * @throws {WorkerError} If the function throws or is missing, a value cannot be sent, or a worker
   * dies.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   * import { WorkerPool } from "@firn/collections/shared";
   *
   * using pool = WorkerPool.create("data:text/javascript,export const add = (n, s) => n + s.length");
   * const words = Vector.from(["firn", "is", "snow"]);
   * assertEquals(await pool.reduce(words, "add", { initial: 0, combine: (a, b) => a + b }), 10);
   * ```
   */
  async reduce<S extends Rows, Name extends NameOf<M, [never, RowOf<S>, KeyOf<S>, never]>>(
    rows: S,
    name: Name,
    options: ReduceOptions<ResultOf<M[Name]>, ParameterOf<M[Name], 3>>,
  ): Promise<ResultOf<M[Name]>> {
    checkIsOptions(options);
    checkOptionNames(options, [...JOB_OPTIONS, "combine", "initial"]);
    const { combine } = options;
    checkFunction("combine", combine);
    if (!("initial" in options)) throw new TypeError("Cannot reduce without an initial total");
    const initial = cloned("initial", options.initial);
    let total = initial;
    let isFirst = true;
    await this.#run(rows, { name, reduction: { initial } }, options, (totals) => {
      // A batch of a reduction has one result.
      const next = totals[0] as typeof total;
      total = isFirst ? next : combine(total, next);
      isFirst = false;
    });
    return total;
  }

  /** Ends the workers, and fails the jobs that are under way. A second call does nothing. */
  close(): void {
    this.#scheduler.close();
  }

  /** Closes the pool at the end of a `using` block. */
  [DISPOSE](): void {
    this.close();
  }

  #run(
    rows: unknown,
    target: Pick<Task, "name" | "reduction">,
    { context, batchSize, signal, onProgress }: JobOptions,
    collect: (results: Values) => void,
  ): Promise<void> | void {
    const action = target.reduction ? "reduce" : "map";
    if (this.#scheduler.isClosed) throw new TypeError(`Cannot ${action}: the pool is closed`);
    if (typeof target.name !== "string") {
      throw new TypeError(
        `Cannot ${action} with ${describe(target.name)}: expected the name of an exported function`,
      );
    }
    if (batchSize !== undefined) checkInteger("use a batch size of", batchSize, 1, Infinity);
    if (onProgress !== undefined) checkFunction("onProgress", onProgress);
    checkSignal(signal);
    signal?.throwIfAborted();
    const task = { ...target, module: this.#module, context: cloned("context", context) };
    const stop = globalThis.SharedArrayBuffer && new Int32Array(new SharedArrayBuffer(4));
    // This may pin a snapshot, so nothing after it may throw.
    const source = rowSourceOf(action, rows);
    if (source.size === 0) return source.end?.();
    const spec = { task: { ...task, stop }, source, collect, batchSize, signal, onProgress };
    return this.#scheduler.run(spec);
  }
}

function absolute(module: string | URL): string {
  try {
    return new URL(module).href;
  } catch {
    throw new TypeError(
      `Cannot use ${describe(module)} as a module: expected an absolute URL, such as ` +
        'new URL("./rows.js", import.meta.url)',
    );
  }
}

function checkFunction(option: string, value: unknown): void {
  if (typeof value === "function") return;
  throw new TypeError(`Cannot use ${describe(value)} as ${option}: expected a function`);
}

/** A copy of an option as it is now, since workers get it at different times. */
function cloned<T>(option: string, value: T): T {
  try {
    refuseCollections(value);
    return structuredClone(value);
  } catch (cause) {
    throw new TypeError(`Cannot use ${describe(value)} as ${option}: ${summaryOf(cause)}`, {
      cause,
    });
  }
}
