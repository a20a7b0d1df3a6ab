/** What the parts of a delta have in common. docs/format.md specifies each form. */

import type { PageFormat } from "../../layout/page_format.ts";
import type { Sameness } from "../../support/equality.ts";

/** JSON that says how to make a value, either from nothing or from an earlier value, its base. */
// Its shape is known only from its tag, and a reader checks what it uses.
// deno-lint-ignore no-explicit-any
export type Delta = any;

/** What lies deeper goes to the codec, so that the call stack is safe. */
export const MAX_DEPTH = 100;

/** What the writer of one form needs for the values within it. */
export interface DeltaOutput {
  /** Whether a value can be left as it is in the base. */
  readonly same: Sameness<unknown>;
  /** The delta from `base`, which may be anything, to `value`. */
  write(base: unknown, value: unknown): Delta;
  /** Leaves `value` to the codec, and returns its number among the attachments. */
  attach(value: unknown): number;
}

/** What the reader of one form needs for the values within it. */
export interface DeltaInput {
  read(base: unknown, delta: Delta): unknown;
  attachment(number: number): unknown;
}

/** `out.same` for a layout of any values. Every other layout knows best. */
export function samenessIn(out: DeltaOutput, format: PageFormat<unknown>): Sameness<unknown> {
  return format.name === "any" ? out.same : format.samenessWith(format);
}

/** Throws unless what a log says makes sense. `fault` says what is wrong with the record. */
export function expect(holds: unknown, fault: string): asserts holds {
  if (!holds) throw new RangeError(fault);
}
