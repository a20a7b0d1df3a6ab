import { checkOptionNames } from "../support/dev_checks.ts";

/** The options of `keys`, `values` and `entries`. */
export interface IterationOptions {
  /** Start at the end, so that the last entry comes first. */
  readonly fromEnd?: boolean;
}

const NAMES = ["fromEnd"];

/** Whether a user's options ask to start at the end. */
export function isFromEnd(options: IterationOptions | undefined): boolean {
  checkOptionNames(options, NAMES);
  return Boolean(options?.fromEnd);
}
