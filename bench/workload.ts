/** The shape of a benchmark, shared by `deno bench` and the report. */

import { seeded } from "../examples/support/seeded.ts";

/** One library's way of doing a workload, with its input already built. */
export interface Trial {
  /** Gets ready for each run, and is not timed. */
  prepare?(operations: number): unknown;
  /** Does the work once. It runs many times, and must give the same result each time. */
  run(operations: number): unknown;
  /** Stops workers and removes files. */
  close?(): unknown;
}

/** Work to be timed. The first contender is Firn, and the others are compared with it. */
export interface TimeWorkload {
  readonly name: string;
  /** How many operations one run is. Times are reported for one. */
  readonly operations: number;
  /** Smaller counts for slow contenders. Their trials, and Firn's, do as many as they are asked. */
  readonly fewer?: Record<string, number>;
  /** What each run must return, so that no work can be optimised away, or a function of its count. */
  readonly expected: unknown;
  readonly contenders: Record<string, () => Trial | Promise<Trial>>;
  /** Whether it needs permissions, which a bare `deno bench` does not have. */
  readonly needsPermissions?: boolean;
}

/** Something to be weighed. The first contender is Firn. */
export interface MemoryWorkload {
  readonly name: string;
  /** Bytes are reported for one of this many items or steps. */
  readonly count: number;
  /**
   * Each prepares what is not weighed, and returns a function whose result is weighed. That
   * function may carry a `count` of its own.
   */
  readonly contenders: Record<string, () => (() => unknown) & { count?: number }>;
  /** Whether the results are files, whose length is their weight. */
  readonly isFile?: boolean;
}

/** What a module in `workloads/` exports. */
export interface Workloads {
  readonly time?: readonly TimeWorkload[];
  readonly memory?: readonly MemoryWorkload[];
}

/** How many operations one run of a contender is. */
export function operationsOf(workload: TimeWorkload, contender: string): number {
  return workload.fewer?.[contender] ?? workload.operations;
}

/** Throws unless a run returned what it should. */
export function verify(workload: TimeWorkload, operations: number, result: unknown): void {
  const given = workload.expected;
  const expected = typeof given === "function" ? given(operations) : given;
  if (Object.is(result, expected)) return;
  throw new Error(`${workload.name}: a run returned ${result}, not ${expected}`);
}

/** `count` seeded integers from 0 up to, but not including, `bound`. */
export function randomIndexes(count: number, bound: number, seed = 1): Int32Array {
  const below = seeded(seed);
  return Int32Array.from({ length: count }, () => below(bound));
}

/** Builds a workload's input when it is first needed, and not while benchmarks are listed. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** A record with the same names, and `change` of each value. */
export function mapValues<T, U>(
  record: Record<string, T>,
  change: (value: T) => U,
): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
}
