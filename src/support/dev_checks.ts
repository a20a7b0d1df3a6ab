/** The checks that `enableChecks` turns on. While they are off, each costs one test of a flag. */

import { isPlainObject } from "./checks.ts";
import { describe } from "./describe.ts";

export const checks: {
  enabled: boolean;
  /** While checks are on, this runs each recipe. `run` returns the state that the recipe made. */
  watch?: <S>(run: () => S) => S;
} = { enabled: false };

/** Immer marks its drafts with this. Freezing one would break the recipe that it belongs to. */
const IMMER_DRAFT = /* @__PURE__ */ Symbol.for("immer-state");

/** Whether `value` is a draft, of Immer's own or of `/immer`. */
export function isImmerDraft(value: object): boolean {
  return (value as Record<symbol, unknown>)[IMMER_DRAFT] !== undefined;
}

/** Returns `run()`. While checks are on, it throws if the recipe in it lost a write. */
export function watchIfChecking<S>(run: () => S): S {
  return checks.watch === undefined ? run() : checks.watch(run);
}

/** What is frozen all the way down. `Object.isFrozen` speaks for one level only. */
const deeplyFrozen = /* @__PURE__ */ new WeakSet<object>();
/** Within `freezingAfterwards`, what is still to be frozen. */
let postponed: unknown[] | undefined;

/**
 * While checks are on, freezes every plain object and array in `value`, also inside a `Map` or a
 * `Set`. It stops at whatever it has frozen before, so it costs what is new.
 */
export function freezeIfChecking(value: unknown): void {
  if (checks.enabled) freezeDeeply(value);
}

/** Runs `build`, and freezes what it stores only once it returns, since that may be unfinished. */
export function freezingAfterwards<T>(build: () => T): T {
  if (!checks.enabled || postponed !== undefined) return build();
  const stored: unknown[] = postponed = [];
  let result: T;
  try {
    result = build();
  } finally {
    postponed = undefined;
  }
  stored.forEach(freezeDeeply);
  return result;
}

function freezeDeeply(value: unknown): void {
  if (postponed !== undefined) return void postponed.push(value);
  const pending = [value];
  while (pending.length > 0) {
    const next = pending.pop();
    if (typeof next !== "object" || next === null || deeplyFrozen.has(next)) continue;
    if (isImmerDraft(next)) continue;
    if (next instanceof Map || next instanceof Set) {
      for (const entry of next.entries()) pending.push(...entry);
    } else if (Array.isArray(next) || isPlainObject(next)) {
      // Descriptors, so that no getter runs.
      for (const name of Reflect.ownKeys(Object.freeze(next))) {
        pending.push(Object.getOwnPropertyDescriptor(next, name)!.value);
      }
    } else continue;
    deeplyFrozen.add(next);
  }
}

/** Throws unless `options` are an object and, while checks are on, have only `known` names. */
export function checkOptions(options: unknown, known: readonly string[]): void {
  const refuse = (what: string) => {
    throw new TypeError(`Cannot use ${what}: expected { ${known.join(", ")} }`);
  };
  if (typeof options !== "object" || options === null) refuse(`${describe(options)} as options`);
  if (!checks.enabled) return;
  const unknown = Object.keys(options!).find((name) => !known.includes(name));
  if (unknown !== undefined) refuse(`option ${describe(unknown)}`);
}

/** `checkOptions` while checks are on, for options that may be left out. */
export function checkOptionNames(options: unknown, known: readonly string[]): void {
  if (checks.enabled && options !== undefined) checkOptions(options, known);
}
