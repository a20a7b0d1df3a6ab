import { isDraft } from "immer";
import { type Fields, hasFields } from "../state/fields.ts";
import { canOpen, discard, membersOf, type Transient } from "../state/transients.ts";
import { Finalizer } from "./finalizer.ts";
import { type Host, isMapOrSet, isWrapped, Wrapper } from "./wrapper.ts";

/**
 * One run of a recipe. Immer treats a collection as an opaque value, so the recipe gets Immer's
 * drafts through wrappers that hand out a transient in place of each collection.
 */
export class RecipeRun implements Host {
  isClosed = false;
  /** The wrapper of each object, under that object and under its proxy. */
  readonly #wrappers = new Map<unknown, Wrapper>();
  /** Each transient, with the collection that it was opened on if that was in the old state. */
  readonly #origins = new Map<Transient, unknown>();
  readonly #finalizer = new Finalizer(this.#origins, (value) => this.flush(value));

  /** What the recipe gets for `value`: a transient, a wrapped object or `value` itself. */
  expose(value: unknown, isOld = false): unknown {
    if (canOpen(value)) {
      const transient = value.transient();
      this.#origins.set(transient, isOld ? value : undefined);
      return transient;
    }
    const known = this.#wrappers.get(value);
    if (known !== undefined) return known.proxy;
    if (isWrapped(value)) return value;
    // An object that the recipe assigned is no draft. It is wrapped only if it has a collection
    // to open, so that `list.includes(object)` stays true wherever it can.
    const needsWrapper = isDraft(value) ? !isMapOrSet(value) : holdsCollection(value);
    if (!needsWrapper) return value;
    const wrapper = new Wrapper(this, value as Fields);
    this.#wrappers.set(value, wrapper).set(wrapper.proxy, wrapper);
    return wrapper.proxy;
  }

  /** The object behind a wrapper, or else `value`. */
  unwrap(value: unknown): unknown {
    return this.#wrappers.get(value)?.target ?? value;
  }

  /** Writes what is pending at and below `value` to Immer's drafts, and unwraps it. */
  flush(value: unknown): unknown {
    this.#wrappers.get(value)?.flush();
    return this.unwrap(value);
  }

  /** Flushes every draft, and then the maps and sets, which may hold any of them. */
  flushAll(): void {
    for (const wrapper of this.#wrappers.values()) wrapper.flush();
    for (const wrapper of this.#wrappers.values()) wrapper.flushMapsAndSets();
  }

  /** `value` as it may be stored, in place of `before`. */
  finalize(value: unknown, before?: unknown): unknown {
    return this.#finalizer.of(value, before);
  }

  /** Ends the recipe, and every transient that is still open. */
  close(): void {
    this.isClosed = true;
    for (const transient of this.#origins.keys()) discard(transient);
  }
}

function holdsCollection(value: unknown): boolean {
  const reached = new Set(hasFields(value) ? [value] : []);
  for (const fields of reached) {
    for (const member of membersOf(fields)) {
      if (canOpen(member)) return true;
      if (!isDraft(member) && hasFields(member)) reached.add(member);
    }
  }
  return false;
}
