import { current, isDraft, original } from "immer";
import { changesBetween } from "../state/changes.ts";
import { canOpen, type Transient } from "../state/transients.ts";
import { type Fields, setField } from "../support/fields.ts";
import { phaseOf } from "../support/phase.ts";
import { emptyLike, hasDraftableFields, isObject, namesOf, shallowCopy } from "./containers.ts";
import { isWrapped, type Wrapper } from "./wrapper.ts";

/** A frozen collection whose values can be replaced. */
interface Settable {
  keys(): Iterable<unknown>;
  get(key: unknown): unknown;
  set(key: unknown, value: unknown): Settable;
}

/** What the finalizer needs to know of the run of a recipe. */
export interface Drafts {
  /** Whether the recipe is over. Until then, its drafts must stay where they are. */
  readonly hasEnded: boolean;
  /** This run's wrapper of `value`, which is an object or its proxy. */
  wrapperOf(value: unknown): Wrapper | undefined;
  /** Freezes a transient. `before` is a version of it that holds none of this run's drafts. */
  freeze(transient: Transient): { frozen: unknown; before: unknown };
}

/**
 * Turns what a recipe leaves behind into values that outlive it: each transient is frozen, and each
 * draft, which Immer is about to revoke, becomes its current value. Immer cannot do this itself,
 * because it does not look inside collections. Each value has one final value, wherever it is
 * found, and whatever needs no change keeps its identity.
 */
export class Finalizer {
  readonly #finals = new Map<unknown, unknown>();
  /** What the search has entered since the last draft. It stops at a cycle of these. */
  #ancestors = new Set<unknown>();
  /** How many collections the search is inside. */
  #collectionDepth = 0;

  constructor(readonly drafts: Drafts) {}

  /** Whether the final value of a wrapper's draft has been asked for. */
  has(wrapper: Wrapper): boolean {
    return this.#finals.has(wrapper.target);
  }

  /** The final form of `value`. Parts that it shares with `before`, an older state, are skipped. */
  of(given: unknown, before?: unknown): unknown {
    if (!isObject(given) || given === before) return given;
    const wrapper = this.drafts.wrapperOf(given);
    const value = wrapper?.target ?? given;
    if (this.#finals.has(value)) return this.#finals.get(value);
    // This belongs to a recipe further out, which will finalize it when it ends.
    if (isWrapped(value)) return value;
    if (this.#ancestors.has(value)) return value;
    const ancestors = this.#ancestors.add(value);
    const final = phaseOf(value) === undefined
      ? this.#ofContainer(value, wrapper, before)
      : this.#ofEitherPhase(value, before);
    ancestors.delete(value);
    // A cycle through a draft may have led back here, and found the answer first.
    if (!this.#finals.has(value)) this.#finals.set(value, final);
    return this.#finals.get(value);
  }

  #ofEitherPhase(value: object, before: unknown): unknown {
    if (isSettable(value)) return this.#ofCollection(value, before);
    if (phaseOf(value) === "frozen") return value;
    const result = this.drafts.freeze(value as Transient);
    return phaseOf(result.frozen) === "frozen"
      ? this.of(result.frozen, result.before ?? before)
      : result.frozen;
  }

  #ofContainer(value: object, wrapper: Wrapper | undefined, before: unknown): unknown {
    if (wrapper?.base !== undefined) return this.#ofDraft(wrapper, wrapper.base);
    // The draft of a recipe that Immer itself is running, such as a reducer.
    if (isDraft(value)) return this.of(current(value), original(value));
    if (value instanceof Map || value instanceof Set) return this.#ofMapOrSet(value, before);
    if (!hasDraftableFields(value)) return value;
    return this.#ofFields(value, wrapper, hasDraftableFields(before) ? before : {});
  }

  #ofDraft(wrapper: Wrapper, base: object): unknown {
    // The copy exists before it is filled, so that a draft that is inside itself can point to it.
    const copy = emptyLike(base);
    this.#finals.set(wrapper.target, copy);
    const finals = new Map<unknown, unknown>();
    const ancestors = this.#ancestors;
    this.#ancestors = new Set();
    let isChanged = wrapper.isWritten;
    for (const { key, given } of wrapper.children()) {
      const old = wrapper.read(base, key);
      const final = this.of(given, old);
      finals.set(key, final);
      isChanged ||= isObject(final) && final !== old;
    }
    const plainBase = isDraft(base) ? current(base) : base;
    if (isChanged) wrapper.fill(copy, plainBase, finals, (value) => this.of(value));
    else this.#finals.set(wrapper.target, wrapper.outer ? this.of(wrapper.outer) : plainBase);
    this.#ancestors = ancestors;
    return this.#finals.get(wrapper.target);
  }

  /** An object or an array that the recipe put in. */
  #ofFields(fields: Fields, wrapper: Wrapper | undefined, before: Fields): Fields {
    const givens = new Map(wrapper?.children().map(({ key, given }) => [key, given]));
    const changes: [PropertyKey, unknown][] = [];
    // An array from a collection may be a row, which is a view of its storage or a passing copy.
    const mayBeRow = this.#collectionDepth > 0 && Array.isArray(fields);
    const mayMend = this.drafts.hasEnded && !mayBeRow;
    let needsCopy = false;
    for (const name of namesOf(fields)) {
      const held = fields[name];
      const final = this.of(givens.get(name) ?? held, before[name]);
      if (Object.is(final, held)) continue;
      changes.push([name, final]);
      // What holds a draft is new, and is mended in place. Anything else may be in an old version.
      const isTemporary = isDraft(held) || phaseOf(held) === "transient";
      if (!isTemporary || !mayMend || !Reflect.set(fields, name, final)) {
        needsCopy = true;
      }
    }
    if (!needsCopy) return fields;
    const copy = shallowCopy(fields);
    for (const [name, final] of changes) setField(copy, name, final);
    return copy;
  }

  /** A `Map` or a `Set` that the recipe put in. */
  #ofMapOrSet(source: Map<unknown, unknown> | Set<unknown>, before: unknown): unknown {
    const old = new Map(before instanceof Map || before instanceof Set ? before.entries() : []);
    let differs = false;
    const entries = Array.from(source.entries(), ([key, value]) => {
      const entry = [old.has(key) ? key : this.of(key), this.of(value, old.get(key))] as const;
      differs ||= !Object.is(entry[0], key) || !Object.is(entry[1], value);
      return entry;
    });
    if (!differs) return source;
    return source instanceof Map ? new Map(entries) : new Set(entries.map(([, value]) => value));
  }

  #ofCollection(collection: Settable, before: unknown): Settable {
    let result = collection;
    const visit = (key: unknown, old: unknown) => {
      const value = collection.get(key);
      const final = this.of(value, old);
      if (!Object.is(final, value)) result = result.set(key, final);
    };
    this.#collectionDepth++;
    const changes = changesBetween(before, collection);
    if (changes === undefined) { for (const key of collection.keys()) visit(key, undefined); }
    for (const change of changes ?? []) {
      if (change.type === "splice") {
        change.inserted.forEach((_, i) => visit(change.index as number + i, change.removed[i]));
      } else if (change.type !== "delete") {
        visit(change.key, change.type === "update" ? change.before : undefined);
      }
    }
    this.#collectionDepth--;
    return result;
  }
}

function isSettable(value: object): value is Settable {
  return canOpen(value) && "set" in value;
}
