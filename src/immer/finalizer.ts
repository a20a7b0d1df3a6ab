import { current, isDraft, original } from "immer";
import { changesBetween } from "../state/changes.ts";
import { copyFields, type Fields, hasFields, setField } from "../state/fields.ts";
import { canOpen, type Transient } from "../state/transients.ts";
import { phaseOf } from "../support/phase.ts";
import { isWrapped } from "./wrapper.ts";

/** A frozen collection whose values can be replaced. */
interface Settable {
  keys(): Iterable<unknown>;
  get(key: unknown): unknown;
  set(key: unknown, value: unknown): Settable;
}

function isSettable(value: object): value is Settable {
  return canOpen(value) && "set" in value;
}

/**
 * Turns what a recipe leaves behind into values that outlive it: each transient is frozen, and each
 * draft, which Immer is about to revoke, becomes its current value. Immer cannot do this itself,
 * because it does not look inside collections. Whatever needs no change keeps its identity.
 */
export class Finalizer {
  readonly #finals = new Map<unknown, unknown>();

  constructor(
    /** The collection that each transient was opened on, if that was in the old state. */
    readonly origins: ReadonlyMap<Transient, unknown>,
    /** Brings a wrapped draft up to date, and unwraps it. */
    readonly flush: (value: unknown) => unknown,
  ) {}

  /** The final form of `value`. Parts that it shares with `before`, an older state, are skipped. */
  of(given: unknown, before: unknown): unknown {
    if (typeof given !== "object" || given === null || given === before) return given;
    const value = this.flush(given) as object;
    if (this.#finals.has(value)) return this.#finals.get(value);
    // If `value` contains itself, the search finds this entry and stops.
    this.#finals.set(value, value);
    const final = this.#compute(value, before);
    this.#finals.set(value, final);
    return final;
  }

  #compute(value: object, before: unknown): unknown {
    // This belongs to a recipe further out, which will finalize it when it ends.
    if (isWrapped(value)) return value;
    if (isDraft(value)) return this.of(current(value), original(value));
    if (phaseOf(value) === "transient") {
      const transient = value as Transient;
      return this.of(transient.freeze(), this.origins.get(transient) ?? before);
    }
    if (isSettable(value)) return this.#ofCollection(value, before);
    if (value instanceof Map || value instanceof Set) return this.#ofMapOrSet(value, before);
    return hasFields(value) ? this.#ofFields(value, hasFields(before) ? before : {}) : value;
  }

  #ofFields(fields: Fields, before: Fields): Fields {
    let result = fields;
    for (const name of Object.keys(fields)) {
      const final = this.of(fields[name], before[name]);
      if (Object.is(final, fields[name])) continue;
      if (result === fields) result = copyFields(fields);
      setField(result, name, final);
    }
    return result;
  }

  #ofMapOrSet(source: Map<unknown, unknown> | Set<unknown>, before: unknown): unknown {
    const old = new Map(before instanceof Map || before instanceof Set ? before.entries() : []);
    let differs = false;
    const entries = Array.from(source.entries(), ([key, value]) => {
      const final = this.of(value, old.get(key));
      differs ||= !Object.is(final, value);
      return [key, final] as const;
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
    const changes = changesBetween(before, collection);
    if (changes === undefined) { for (const key of collection.keys()) visit(key, undefined); }
    for (const change of changes ?? []) {
      if (change.type === "splice") {
        change.inserted.forEach((_, i) => visit(change.index as number + i, change.removed[i]));
      } else if (change.type !== "delete") {
        visit(change.key, change.type === "update" ? change.before : undefined);
      }
    }
    return result;
  }
}
