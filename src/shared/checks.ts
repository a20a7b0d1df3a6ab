/** Checks of the options that stores and pools both take. */

import { describe } from "../support/describe.ts";

export function checkIsOptions(options: unknown): void {
  if (typeof options === "object" && options !== null) return;
  throw new TypeError(`Cannot use ${describe(options)} as options: expected an object`);
}

export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal === undefined || typeof signal?.throwIfAborted === "function") return;
  throw new TypeError(`Cannot use ${describe(signal)} as signal: expected an AbortSignal`);
}
