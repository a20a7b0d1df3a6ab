/** Refuses calls that are written as for an array, and that a collection would misread. */

import { type ReadonlyCollection, stateOf } from "../collection/collection.ts";
import { kindOf } from "../collection/kind.ts";
import { SortedSet } from "../sorted_set/sorted_set.ts";
import { describe } from "../support/describe.ts";
import { type Undo, wrapMethods } from "./methods.ts";

/** What is wrong with the arguments of a call, if anything, and what to write instead. */
type Rule = (args: unknown[], collection: object) => string | undefined;

function atMost(count: number, advice: string): Rule {
  return (args) =>
    args.length > count
      ? `with ${describe(args[count])} as argument ${count + 1}: ${advice}`
      : undefined;
}

/** A string is a list of characters. That suits a text, but not a vector of ids or other words. */
function listAt(position: number, advice: string): Rule {
  const isWord = (value: unknown) => typeof value === "string" && [...value].length > 1;
  return (args, collection) => {
    const splitsWord = isWord(args[position]) &&
      isWord((collection as ReadonlyCollection<unknown, unknown>).values().next().value);
    return splitsWord
      ? `with ${describe(args[position])}, which would be split into characters: ${advice}`
      : atMost(position + 1, advice)(args, collection);
  };
}

const noThis = /* @__PURE__ */ atMost(1, "to pass `this`, use an arrow function");

/** A function, so that a program that never turns checks on bundles none of this. */
function rules(): Record<string, Rule> {
  return {
    push: atMost(1, "write concat([a, b]) to add several items"),
    add: atMost(1, "write add(a).add(b), or union(new Set([a, b]))"),
    concat: listAt(0, "write concat([a, b]) for items, and concat(a).concat(b) for lists"),
    splice: listAt(2, "write splice(index, count, [a, b])"),
    fill: atMost(2, "write fill(value, { start, end })"),
    copyWithin: atMost(2, "write copyWithin(target, { start, end })"),
    indexOf: atMost(1, "write findIndex((item, index) => index >= from && item === value)"),
    lastIndexOf: atMost(1, "write findLastIndex((item, index) => index <= from && item === value)"),
    includes: atMost(1, "write slice(from).includes(value)"),
    reduce: (args) =>
      args.length < 2 ? "without an initial value: write reduce(combine, initial)" : undefined,
    forEach: noThis,
    filter: noThis,
    find: noThis,
    findIndex: noThis,
    findLast: noThis,
    findLastIndex: noThis,
    some: noThis,
    every: noThis,
  };
}

/** Applies the rules to the methods that `prototypes` hold. */
export function checkArguments(prototypes: readonly object[]): Undo {
  const byName = rules();
  return wrapMethods(
    prototypes,
    (name) => Object.hasOwn(byName, name),
    (method, name) =>
      function (...args): unknown {
        const fault = byName[name](args, this);
        if (fault === undefined) return method.apply(this, args);
        stateOf(this); // That a transient is closed matters more.
        throw new TypeError(`Cannot call ${kindOf(this).name}'s ${name} ${fault}`);
      },
  );
}

/** A callback of `update` that is written as a recipe would put `undefined` in place of a record. */
export function checkUpdates(prototypes: readonly object[]): Undo {
  const checked = (change: (value: unknown) => unknown) => (value: unknown) => {
    const next = change(value);
    if (next !== undefined || typeof value !== "object" || value === null) return next;
    throw new TypeError(
      `Cannot update ${describe(value)} to undefined: return the new value, or call \`set\``,
    );
  };
  return wrapMethods(
    prototypes,
    (name) => name === "update",
    (method) =>
      function (key, change): unknown {
        return method.call(
          this,
          key,
          typeof change === "function" ? checked(change as never) : change,
        );
      },
  );
}

/** Every other collection takes options here, so they are easily given to a sorted set too. */
export function checkSetOptions(): Undo {
  const makers = new Set<unknown>(["empty", "from", "fromJSON"]);
  return wrapMethods(
    [SortedSet],
    (name) => makers.has(name),
    (method, name) =>
      function (...args): unknown {
        const options = args[name === "empty" ? 0 : 1];
        if (options === undefined) return method.apply(this, args);
        throw new TypeError(
          `Cannot use ${describe(options)} as options: a SortedSet has no layout, and one order`,
        );
      },
  );
}
