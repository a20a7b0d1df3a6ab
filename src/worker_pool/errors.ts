/**
 * The failure of a job of a `WorkerPool`: its function threw, a value could not be sent, a worker
 * died, or the pool was closed. What was thrown is the `cause`.
 *
 * @example
 * ```ts
 * import { assertEquals, assertRejects } from "@std/assert";
 * import { Vector } from "@firn/collections";
 * import { WorkerError, WorkerPool } from "@firn/collections/shared";
 *
 * using pool = WorkerPool.create("data:text/javascript,export const parse = (s) => JSON.parse(s)");
 * const error = await assertRejects(() => pool.map(Vector.from(["1", "{"]), "parse"), WorkerError);
 * assertEquals([error.key, error.cause instanceof SyntaxError], [1, true]);
 * ```
 */
export class WorkerError extends Error {
  /** The name of the class. */
  override readonly name: string = "WorkerError";
  /** The index of the row at fault, or its key in a snapshot. `undefined` if no one row is. */
  readonly key: number | undefined;

  /** Creates the error. */
  constructor(message: string, options?: { readonly cause?: unknown; readonly key?: number }) {
    super(message, options);
    this.key = options?.key;
  }
}
