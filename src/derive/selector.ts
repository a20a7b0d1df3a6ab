/** What every selector does: check its input, and remember its last call. */

import { Collection, stateOf } from "../collection/collection.ts";
import { kindOf } from "../collection/kind.ts";
import { describe } from "../support/describe.ts";
import { phaseOf } from "../support/phase.ts";
import { type InputState, project, type Projection, type Rule } from "./projection.ts";

/** The kinds of collection that every selector takes. */
export const MAPS = ["IdMap", "SortedMap", "SlotMap", "Arena", "Slab", "SecondaryMap"];

/** What a call gave, with anything else that the next call needs. It is never changed. */
export interface Outcome {
  readonly result: unknown;
}

/** One call of a selector. */
export interface Call<O> extends Projection {
  readonly input: object;
  readonly outcome: O;
}

/** What sets one selector apart from the others. */
export interface Definition<O> {
  readonly name: string;
  /** The names of the kinds of collection that it takes. */
  readonly takes: readonly string[];
  readonly rule: Rule;
  /** Whether `finish` would rather apply the rule itself, and so is given `source` unprojected. */
  readsDirectly?(source: InputState): boolean;
  /** Turns the projection of `input` into a result. `last` had the same kind and layout of input. */
  finish(input: object, projected: InputState, last: Call<O> | undefined): O;
}

/**
 * Makes a selector. A call builds on the last one without changing it, and takes its place only at
 * the end. So a callback that throws, or that calls the selector, does no harm.
 */
export function selector<O extends Outcome>(definition: Definition<O>): (input: object) => never {
  let last: Call<O> | undefined;
  return (input) => {
    if (last === undefined || input !== last.input) last = call(definition, input, last);
    return last.outcome.result as never;
  };
}

function call<O>(definition: Definition<O>, input: object, last: Call<O> | undefined): Call<O> {
  const isSameClass = last !== undefined && input?.constructor === last.input.constructor;
  if (!isSameClass) checkInput(definition, input);
  const source = stateOf<InputState>(input);
  const base = isSameClass && isStoredAlike(source, last.source) ? last : undefined;
  const projected = definition.readsDirectly?.(source)
    ? source
    : project(source, ruleFor(input, definition.rule), base);
  return { input, source, projected, outcome: definition.finish(input, projected, base) };
}

/** A set stores no values. Its callbacks get the key twice, as those of its `forEach` do. */
function ruleFor(input: object, rule: Rule): Rule {
  if (kindOf(input).name !== "SortedSet") return rule;
  return { format: rule.format, valueFor: (_, key) => rule.valueFor(key, key) };
}

function isStoredAlike(a: InputState, b: InputState): boolean {
  return a.format.name === b.format.name &&
    (a as { pageBits?: number }).pageBits === (b as { pageBits?: number }).pageBits;
}

function checkInput({ name, takes }: Definition<unknown>, input: object): void {
  const refuse = (reason: string) => {
    throw new TypeError(`Cannot use ${describe(input)} as the input of ${name}(): ${reason}`);
  };
  if (phaseOf(input) === undefined || !takes.includes(kindOf(input).name)) {
    refuse(`expected one of ${takes.join(", ")}`);
  }
  if (phaseOf(input) === "transient") refuse("a transient can still change, so freeze it first");
  if (!(input instanceof Collection)) refuse("it is from another copy of @firn/collections");
}

/** Throws unless `callback` is a function. `role` completes "Cannot use ... as". */
export function checkCallback(role: string, callback: unknown): void {
  if (typeof callback === "function") return;
  throw new TypeError(`Cannot use ${describe(callback)} as ${role}: expected a function`);
}
