import { describe } from "./describe.ts";

/** Whether `index` is a whole number from 0 up to, but not including, `size`. */
export function isIndex(index: unknown, size: number): index is number {
  return typeof index === "number" && index >>> 0 === index && index < size;
}

/** The error for a bad number: a `RangeError`, or a `TypeError` when it is no number at all. */
export function numberError(value: unknown, message: string): RangeError | TypeError {
  return typeof value === "number" ? new RangeError(message) : new TypeError(message);
}

/** Throws unless `value` is an integer from `min` to `max`. `action` completes "Cannot ...". */
export function checkInteger(action: string, value: unknown, min: number, max: number): void {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) return;
  const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
  throw numberError(value, `Cannot ${action} ${describe(value)}: expected an integer ${range}`);
}

/** Throws unless `value` is iterable. `action` completes "Cannot ...", and `hint` ends it. */
export function checkIterable(action: string, value: unknown, hint = ""): void {
  if (typeof (value as Iterable<unknown> | undefined)?.[Symbol.iterator] === "function") return;
  throw new TypeError(`Cannot ${action} ${describe(value)}: expected an iterable${hint}`);
}

export function isPromiseLike(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** Throws if an edit's callback returned a promise: its later writes would have nowhere to go. */
export function checkSynchronous(result: unknown): void {
  if (!isPromiseLike(result)) return;
  // The callback will fail when it resumes. The caller has this error, so one is enough.
  if (result instanceof Promise) result.catch(() => {});
  throw new TypeError(
    "Cannot use a callback that returns a promise: await before the call, not in it",
  );
}

/** Whether `value` is an object literal, or an object with no prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  // The first test is the usual answer, and spares V8 a call into its runtime.
  if (prototype === Object.prototype) return true;
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Resolves the arguments of a `slice` as arrays do, but coerces nothing. */
export function sliceBounds(size: number, start = 0, end = size): [start: number, end: number] {
  const resolve = (bound: number) => {
    if (!Number.isInteger(bound) && bound !== Infinity && bound !== -Infinity) {
      throw numberError(bound, `Cannot slice at ${describe(bound)}: expected an integer`);
    }
    return bound < 0 ? Math.max(size + bound, 0) : Math.min(bound, size);
  };
  const from = resolve(start);
  return [from, Math.max(from, resolve(end))];
}
