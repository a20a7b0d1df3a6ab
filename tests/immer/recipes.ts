/** Random states and recipes, which run alike under Immer and under Firn. */
import { isDraft } from "immer";
import { Vector } from "@firn/collections";
import { isWrapped } from "../../src/immer/wrapper.ts";
import { range, seeded } from "../support/random.ts";

const NAMES = ["a", "b", "c", Symbol("s")];
const KEYS = ["k", "l", 1, 2];

export const isObject = (value) => typeof value === "object" && value !== null;
const isVector = (value) => /Vector$/.test(value?.[Symbol.toStringTag] ?? "");

/** New data is handed out as it is, so a frozen vector that is put in it stays frozen. */
const isWritable = (value) => isWrapped(value) || isDraft(value) || "freeze" in value;

/** A random value. `list` makes its sequences from arrays; with it, sets hold only numbers. */
export function randomValue(random, depth, list = undefined) {
  const inner = () => randomValue(random, depth - 1, list);
  const kind = depth <= 0 ? 0 : random(8);
  if (kind === 0) return random(8) ? random(5) : undefined;
  if (kind < 4) return Object.fromEntries(range(random(4), () => [NAMES[random(4)], inner()]));
  if (kind < 6) return (list ?? Array.from)(range(random(5), inner));
  if (kind < 7) return new Map(range(random(4), () => [KEYS[random(4)], inner()]));
  return new Set(range(random(4), list ? () => random(5) : inner));
}

export function randomState(seed, list) {
  const random = seeded(seed);
  return Object.fromEntries(NAMES.map((name) => [name, randomValue(random, 3, list)]));
}

/** The keys and values of any container. Fields come in a fixed order. */
export function entriesOf(node) {
  if (node instanceof Map) return [...node];
  if (node instanceof Set || Array.isArray(node) || isVector(node)) {
    return Array.from(node, (value, index) => [index, value]);
  }
  return NAMES.filter((name) => name in node).map((name) => [name, node[name]]);
}

/** `value` as nested arrays, where a `Vector` looks like an array. It throws on a dead draft. */
export function outline(value) {
  if (!isObject(value)) return value;
  const isList = Array.isArray(value) || isVector(value);
  const kind = isList ? "list" : [Map, Set, Object].find((type) => value instanceof type).name;
  return [kind, ...entriesOf(value).map(([key, item]) => [String(key), outline(item)])];
}

/** Every object in `value`, once for each path to it. */
export function objectsIn(value) {
  if (!isObject(value)) return [];
  return [value, ...entriesOf(value).flatMap(([, item]) => objectsIn(item))];
}

/** Immer's own nested recipes duplicate the objects in a `Set`, so they are no model for that. */
export function canNest(value, { nestsSets }) {
  return nestsSets ||
    !objectsIn(value).some((node) => node instanceof Set && [...node].some(isObject));
}

function pick(node, random) {
  while (random(3)) {
    const inner = entriesOf(node).map(([, value]) => value).filter(isObject);
    if (inner.length === 0) break;
    node = inner[random(inner.length)];
  }
  return node;
}

function put(node, value, random) {
  if (node instanceof Map) node.set(KEYS[random(4)], value);
  else if (node instanceof Set) node.add(value);
  else if (!Array.isArray(node)) node[NAMES[random(4)]] = value;
  else if (random(2)) node[random(node.length + 1)] = value;
  else node.splice(random(node.length + 1), 0, value);
}

function takeOut(node, random) {
  const entries = entriesOf(node);
  if (entries.length === 0) return 0;
  const [key, value] = entries[random(entries.length)];
  if (node instanceof Map) node.delete(key);
  else if (node instanceof Set) node.delete(value);
  else if (Array.isArray(node)) node.splice(key, 1);
  else delete node[key];
  return value;
}

/**
 * Writes to `root` at random: it moves and aliases values, wraps them in new data and runs nested
 * recipes. `library` has `produce` and `current`. What the recipe reads is added to `seen`.
 */
export function scramble(root, random, library, seen, depth = 0) {
  for (let steps = 1 + random(5); steps > 0; steps--) {
    const node = pick(root, random);
    const putIfAcyclic = (value) => objectsIn(value).includes(node) || put(node, value, random);
    const action = random(12);
    if (action < 2) put(node, randomValue(random, 2), random);
    else if (action === 2) takeOut(node, random);
    else if (action === 3) putIfAcyclic(takeOut(pick(root, random), random));
    else if (action === 4) putIfAcyclic(pick(root, random));
    else if (action === 5) {
      const value = pick(root, random);
      putIfAcyclic([[value], { a: value }, new Map([[1, value]]), new Set([value])][random(4)]);
    } else if (action === 6) seen.push(outline(node));
    else if (action === 7) seen.push(outline(library.current(root)));
    else if (action === 8 && depth < 2) {
      const inner = (draft) => scramble(draft, random, library, seen, depth + 1);
      const value = pick(root, random);
      if (canNest(value, library)) putIfAcyclic(library.produce(value, inner));
    } else if (Array.isArray(node)) {
      if (action === 9) node.reverse();
      else if (action === 10) node.length = random(node.length + 1);
      else node.unshift(random(5));
    } else if (action === 9) node.clear?.();
    else put(node, random(5), random);
  }
}

/**
 * Writes to `node` at random, and makes the same choices whether its sequences are arrays or
 * vectors. What a vector or a `Map` holds is written by a nested recipe.
 */
export function scrambleLists(node, random, produce, list, seen) {
  const fresh = () => randomValue(random, 2, list);
  const below = (value) => produce(value, (d) => scrambleLists(d, random, produce, list, seen));
  for (let steps = 1 + random(3); steps > 0; steps--) {
    const entries = entriesOf(node);
    const [key, value] = entries[random(entries.length + 1)] ?? [];
    const action = random(7);
    if (action === 0) seen.push(outline(node));
    else if (node instanceof Set) node.add(random(5));
    else if (node instanceof Map) node.set(key ?? "k", isObject(value) ? below(value) : fresh());
    else if (!Array.isArray(node) && !isVector(node)) {
      const other = NAMES[random(4)];
      if (!isObject(value) || action === 1) node[other] = fresh();
      else if (action === 2) [node[key], node[other]] = [node[other], value];
      else if (action === 3 || !isWritable(value)) node[key] = below(value);
      else scrambleLists(value, random, produce, list, seen);
    } else {
      const splice = (at, count, items) =>
        Array.isArray(node) ? node.splice(at, count, ...items) : node.splice(at, count, items);
      if (key === undefined) node.push(fresh());
      else if (action === 1) splice(key, random(2), range(random(3), fresh));
      else if (action === 2) node.reverse();
      else if (action === 3) splice(key, 1, []), node.push(value);
      else splice(key, 1, [isObject(value) ? below(value) : fresh()]);
    }
  }
}

export const vectorOf = (items) => Vector.from(items);
