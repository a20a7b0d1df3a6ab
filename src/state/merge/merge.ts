import { haveSameStorage, kindOf } from "../../collection/kind.ts";
import { isPlainObject } from "../../support/checks.ts";
import { describe } from "../../support/describe.ts";
import { checkOptionNames, freezeIfChecking } from "../../support/dev_checks.ts";
import { equalValues } from "../../support/equality.ts";
import { copyFields, type Fields, setField } from "../../support/fields.ts";
import { phaseOf, refuseTransient } from "../../support/phase.ts";
import { type Changeable, isChangeable } from "../changes.ts";
import { refuseTransients } from "../transients.ts";
import { type MergeContext, type MergeOptions, MISSING } from "./conflict.ts";
import { mergeMaps } from "./maps.ts";
import { mergeSequences } from "./sequences.ts";

/** How many levels down both sides may have changed something. It keeps well within the stack. */
const MAX_DEPTH = 500;
/** A message shows this many keys of a path. */
const MAX_SHOWN_KEYS = 8;
/** The result of three values that are still being merged. */
const PENDING = Symbol("pending");

/**
 * A state with the changes that `mine` and `theirs` each made to `base`. It goes into records and
 * structs by field, into maps and sets by key, and into a `Vector` or a `RampTable` by position.
 * Anything else is one value, and values compare by content.
 *
 * In a conflict, the deletion of an entry wins, and otherwise `theirs`. The cost follows what `mine`
 * changed, and in a sequence what both changed.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { merge, Vector } from "@firn/collections";
 *
 * const base = { title: "", tags: Vector.from(["b"]) };
 * const mine = { title: "Plan", tags: Vector.from(["a", "b"]) };
 * const theirs = { title: "Map", tags: Vector.from(["b", "c"]) };
 * assertEquals(merge(base, mine, theirs), { title: "Map", tags: Vector.from(["a", "b", "c"]) });
 * assertEquals(merge(base, mine, theirs, { onConflict: ({ mine }) => mine }).title, "Plan");
 * ```
 *
 * @throws {RangeError} If the sides put different entries in one slot of a `SlotMap`, an `Arena` or
 * a `Slab`, or both changed data that holds itself or lies over 500 levels deep.
 * @throws {TypeError} If a state is a transient, or `onConflict` is no function or returns nothing,
 * a promise, a transient, or `MISSING` for the whole state.
 */
export function merge<S>(base: S, mine: S, theirs: S, options: MergeOptions = {}): S {
  if (typeof options !== "object" || options === null) {
    throw new TypeError(`Cannot merge with ${describe(options)} as options: expected a record`);
  }
  checkOptionNames(options, ["onConflict"]);
  const { onConflict } = options;
  if (onConflict !== undefined && typeof onConflict !== "function") {
    throw new TypeError(`Cannot use ${describe(onConflict)} as onConflict: expected a function`);
  }
  for (const state of [base, mine, theirs]) refuseTransient(state);
  const merged = new Merger(false, onConflict).mergeValues(base, mine, theirs, false);
  freezeIfChecking(merged);
  if (merged !== MISSING) return merged as S;
  throw new TypeError("Cannot delete the whole state: return a value from onConflict");
}

/** `present` with the change from `from` to `to` made in it, as undo and redo need. */
export function mergeStep<S>(from: S, to: S, present: S): S {
  return new Merger(true).mergeValues(from, to, present, false) as S;
}

type MergeParts = (base: never, mine: never, theirs: never, merger: Merger) => unknown;

/** One run of `merge`. */
class Merger implements MergeContext {
  readonly #path: (string | number)[] = [];
  /** By base, mine and theirs. Shared data is then merged once, and a cycle is noticed. */
  readonly #results = new Map<unknown, Map<unknown, Map<unknown, unknown>>>();

  constructor(readonly isUndo: boolean, readonly onConflict?: MergeOptions["onConflict"]) {}

  get place(): string {
    const keys = this.#path.slice(0, MAX_SHOWN_KEYS).map((key) => `[${describe(key)}]`);
    return `state${keys.join("")}${this.#path.length > keys.length ? "..." : ""}`;
  }

  mergeEntry(key: string | number, base: unknown, mine: unknown, theirs: unknown): unknown {
    this.#path.push(key);
    const merged = this.mergeValues(base, mine, theirs, true);
    this.#path.pop();
    return merged;
  }

  mergeField(name: string, base: unknown, mine: unknown, theirs: unknown): unknown {
    this.#path.push(name);
    const merged = this.mergeValues(base, mine, theirs, false);
    this.#path.pop();
    return merged;
  }

  mergeValues(base: unknown, mine: unknown, theirs: unknown, isEntry: boolean): unknown {
    if (Object.is(mine, base) || Object.is(mine, theirs)) return theirs;
    if (Object.is(theirs, base)) return mine;
    const mergeParts = partsMergerFor(base, mine, theirs);
    const results = mergeParts && mapAt(mapAt(this.#results, base), mine);
    const known = results?.get(theirs);
    if (known !== undefined && known !== PENDING) return known;
    if (results && known === undefined && this.#path.length <= MAX_DEPTH) {
      results.set(theirs, PENDING);
      const merged = mergeParts(base as never, mine as never, theirs as never, this);
      results.set(theirs, merged);
      return merged;
    }

    // What cannot be taken apart is one value.
    if (equalValues(mine, base) || equalValues(mine, theirs)) return theirs;
    if (equalValues(theirs, base)) return mine;
    // An undo that threw would block every step before it.
    if (mergeParts === undefined || this.isUndo) return this.#resolve(base, mine, theirs, isEntry);
    const data = known === PENDING ? "that holds itself" : `over ${MAX_DEPTH} levels deep`;
    throw new RangeError(`Cannot merge ${this.place}: both sides changed data ${data}`);
  }

  #resolve(base: unknown, mine: unknown, theirs: unknown, isEntry: boolean): unknown {
    const { onConflict } = this;
    if (onConflict === undefined) return isEntry && mine === MISSING ? MISSING : theirs;
    const value = onConflict({ path: [...this.#path], base, mine, theirs });
    if ([base, mine, theirs].includes(value)) return value;
    if (value === undefined || value instanceof Promise) {
      throw new TypeError(
        `Cannot end the conflict at ${this.place} with ${describe(value)}: ` +
          "return a value from onConflict, or MISSING to delete",
      );
    }
    refuseTransients(value, undefined);
    return value;
  }
}

/** How to merge three values part by part, unless each counts as one value. */
function partsMergerFor(base: unknown, mine: unknown, theirs: unknown): MergeParts | undefined {
  if (isPlainObject(base)) {
    return isPlainObject(mine) && isPlainObject(theirs) ? mergeRecords : undefined;
  }
  if (!isChangeable(base) || !isLike(base, mine) || !isLike(base, theirs)) return undefined;
  const { changes, name } = kindOf(base);
  if (changes === "keyed") return mergeMaps;
  // The changes of a view leave out its source, and those of offsets where they start.
  return name === "Vector" || name === "RampTable" ? mergeSequences : undefined;
}

function isLike(collection: Changeable, other: unknown): boolean {
  return isChangeable(other) && haveSameStorage(collection, other);
}

function mergeRecords(base: Fields, mine: Fields, theirs: Fields, merger: Merger): Fields {
  let merged = theirs;
  let hasChanged = false;
  const added = Object.keys(mine).filter((name) => !Object.hasOwn(base, name));
  for (const name of Object.keys(base).concat(added)) {
    const old = fieldOf(base, name);
    const own = fieldOf(mine, name);
    if (Object.is(own, old)) continue;
    const current = fieldOf(theirs, name);
    const value = merger.mergeField(name, old, own, current);
    if (Object.is(value, current)) continue;
    // Where theirs is the base's very value, mine was taken unseen, and may be only a copy.
    hasChanged ||= !Object.is(current, old) || !equalValues(own, old);
    if (merged === theirs) merged = copyFields(theirs);
    if (value === MISSING) delete merged[name];
    else setField(merged, name, value);
  }
  if (!hasChanged) return theirs;
  return isCopy(theirs, base) ? mine : merged;
}

function fieldOf(record: Fields, name: string): unknown {
  return Object.hasOwn(record, name) ? record[name] : MISSING;
}

/** Whether a record's fields equal the original's. Two collections are too costly to compare. */
function isCopy(record: Fields, original: Fields): boolean {
  const names = Object.keys(record);
  return names.length === Object.keys(original).length && names.every((name) => {
    const [value, old] = [record[name], fieldOf(original, name)];
    return phaseOf(value) === undefined ? equalValues(value, old) : value === old;
  });
}

function mapAt<T>(maps: Map<unknown, Map<unknown, T>>, key: unknown): Map<unknown, T> {
  let map = maps.get(key);
  if (map === undefined) maps.set(key, map = new Map());
  return map;
}
