/**
 * Refuses calls that are written as for an array, and whose arguments a collection would ignore.
 * The methods are wrapped only while checks are on, so that otherwise a call pays nothing.
 */

import { stateOf } from "../collection/collection.ts";
import { kindOf } from "../collection/kind.ts";
import { describe } from "../support/describe.ts";

type Method = (this: object, ...args: unknown[]) => unknown;

/** What is wrong with the arguments of a call, if anything, and what to write instead. */
type Rule = (args: unknown[]) => string | undefined;

function atMost(count: number, advice: string): Rule {
  return (args) =>
    args.length > count
      ? `with ${describe(args[count])} as argument ${count + 1}: ${advice}`
      : undefined;
}

const noThis = /* @__PURE__ */ atMost(1, "to pass `this`, use an arrow function");

/** A function, so that a program that never turns checks on bundles none of this. */
function rules(): Record<string, Rule> {
  return {
    push: atMost(1, "write concat([a, b]) to add several items"),
    add: atMost(1, "write add(a).add(b), or union(new Set([a, b]))"),
    concat: atMost(1, "write concat(a).concat(b)"),
    splice: atMost(3, "write splice(index, count, [a, b])"),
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

/** Wraps the methods that `classes` have or inherit, and returns a function that unwraps them. */
export function refuseSurplusArguments(classes: readonly { prototype: object }[]): () => void {
  const holders = new Set<Record<string, Method>>();
  for (let { prototype } of classes) {
    for (; prototype !== Object.prototype; prototype = Object.getPrototypeOf(prototype)) {
      holders.add(prototype as Record<string, Method>);
    }
  }
  const restorers: (() => void)[] = [];
  for (const [name, rule] of Object.entries(rules())) {
    for (const holder of holders) {
      if (!Object.hasOwn(holder, name)) continue;
      const method = holder[name];
      holder[name] = checked(name, method, rule);
      restorers.push(() => holder[name] = method);
    }
  }
  return () => restorers.forEach((restore) => restore());
}

function checked(name: string, method: Method, rule: Rule): Method {
  return function (...args): unknown {
    const fault = rule(args);
    if (fault === undefined) return method.apply(this, args);
    stateOf(this); // That a transient is closed matters more.
    throw new TypeError(`Cannot call ${kindOf(this).name}'s ${name} ${fault}`);
  };
}
