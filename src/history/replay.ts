import { carryFields, sameFields } from "../state/fields.ts";
import { mergeStep } from "../state/merge/merge.ts";
import type { Settings } from "./options.ts";

/**
 * What `present` becomes when a step is made again, or taken back, by going `from` one of its ends
 * `to` the other. Restored fields are as in `to`, and untracked fields are left to the caller.
 */
export function replay<S>(from: S, to: S, present: S, { stepless, restored }: Settings): S {
  if (sameFields(from, present, stepless)) return to;
  const merged = mergeStep(from, carryFields(to, from, stepless), present);
  return carryFields(merged, to, restored);
}
