/** The part of `@std/assert` that the tests use, for runtimes and machines without JSR. */
import nodeAssert from "node:assert/strict";

type ErrorClass<E> = abstract new (...args: never[]) => E;

export function assert(condition: unknown, message?: string): asserts condition {
  if (!condition) nodeAssert.fail(message ?? "Expected a truthy value");
}

export function assertFalse(condition: unknown, message?: string): void {
  assert(!condition, message ?? "Expected a falsy value");
}

export function assertEquals<T>(actual: T, expected: T, message?: string): void {
  nodeAssert.deepEqual(actual, expected, ...optional(message));
}

export function assertNotEquals<T>(actual: T, expected: T, message?: string): void {
  nodeAssert.notDeepEqual(actual, expected, ...optional(message));
}

export function assertStrictEquals<T>(actual: unknown, expected: T, message?: string): void {
  nodeAssert.equal(actual, expected, ...optional(message));
}

export function assertNotStrictEquals<T>(actual: T, expected: T, message?: string): void {
  nodeAssert.notEqual(actual, expected, ...optional(message));
}

export function assertAlmostEquals(actual: number, expected: number, tolerance = 1e-7): void {
  assert(Math.abs(actual - expected) <= tolerance, `${actual} is not close to ${expected}`);
}

export function assertLess<T>(actual: T, bound: T, message?: string): void {
  assert(actual < bound, message ?? `${actual} is not less than ${bound}`);
}

export function assertGreater<T>(actual: T, bound: T, message?: string): void {
  assert(actual > bound, message ?? `${actual} is not greater than ${bound}`);
}

export function assertInstanceOf<T>(actual: unknown, type: ErrorClass<T>): asserts actual is T {
  assert(actual instanceof type, `Expected an instance of ${type.name}`);
}

export function assertMatch(actual: string, pattern: RegExp): void {
  nodeAssert.match(actual, pattern);
}

export function assertStringIncludes(actual: string, part: string): void {
  assert(actual.includes(part), `${JSON.stringify(actual)} lacks ${JSON.stringify(part)}`);
}

export function assertThrows<E extends Error = Error>(
  action: () => unknown,
  type?: ErrorClass<E>,
  part?: string,
): E {
  try {
    action();
  } catch (error) {
    return checked(error, type, part);
  }
  nodeAssert.fail("Expected the function to throw");
}

export function assertRejects<E extends Error = Error>(
  action: () => PromiseLike<unknown>,
  type?: ErrorClass<E>,
  part?: string,
): Promise<E> {
  return Promise.resolve(action()).then(
    () => nodeAssert.fail("Expected the promise to reject"),
    (error) => checked(error, type, part),
  );
}

function checked<E extends Error>(error: unknown, type?: ErrorClass<E>, part?: string): E {
  if (type !== undefined) assert(error instanceof type, `Expected ${type.name}, not ${error}`);
  if (part !== undefined) assertStringIncludes((error as Error).message, part);
  return error as E;
}

function optional(message?: string): [] | [string] {
  return message === undefined ? [] : [message];
}
