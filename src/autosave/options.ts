import { classesIn } from "../codec/classes.ts";
import type { DecodeOptions } from "../codec/decode.ts";
import { checkType } from "../history/options.ts";
import { checkInteger } from "../support/checks.ts";
import { checkOptionNames } from "../support/dev_checks.ts";

/**
 * The options of {@linkcode autosave}. `classes` and `maxBytes` are as for `decode`.
 *
 * @typeParam S The type of the state.
 */
export interface AutosaveOptions<S> extends DecodeOptions {
  /** The number of the app's schema: a whole number, and 1 by default. */
  readonly version?: number;
  /** Converts a state of a lower version. It is called for each state in the stored history. */
  // Only the app knows what its old states were like.
  // deno-lint-ignore no-explicit-any
  readonly migrate?: (state: any, storedVersion: number) => S;
  /** Is told of each write that fails. Without it, those that no `flush` awaits are logged. */
  readonly onError?: (error: unknown) => void;
}

/** The options, checked and complete. */
export interface Settings extends Pick<AutosaveOptions<unknown>, "migrate" | "onError"> {
  readonly version: number;
  readonly codec: DecodeOptions;
}

export function settingsFrom(options: AutosaveOptions<unknown>): Settings {
  classesIn(options);
  checkOptionNames(options, ["version", "migrate", "classes", "maxBytes", "onError"]);
  const { version = 1, migrate, classes, maxBytes, onError } = options;
  checkInteger("save as version", version, 0, Number.MAX_SAFE_INTEGER);
  if (maxBytes !== undefined && maxBytes !== Infinity) {
    checkInteger("load with maxBytes", maxBytes, 0, Infinity);
  }
  checkType("migrate", migrate, "function");
  checkType("onError", onError, "function");
  return { version, migrate, onError, codec: { classes, maxBytes } };
}
