import { checkSynchronous, isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { checks, freezeIfChecking, watchIfChecking } from "../support/dev_checks.ts";
import { TransientClosedError } from "../support/errors.ts";
import { copyFields, type Fields, hasFields, setField } from "../support/fields.ts";
import { PHASE, phaseOf } from "../support/phase.ts";
import type { Editable } from "./editable.ts";
import { checkDiffers } from "./fields.ts";
import { canOpen, discard, type Transient } from "./transients.ts";

/**
 * Makes the writes of `recipe` as one change to a state, and returns the next state: the same one
 * if nothing changed. If the recipe throws or returns a promise, nothing has changed.
 *
 * The state is a collection, a record or an array. The recipe may assign any of its fields, and
 * finds a transient in each that holds a collection.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { edit, Vector } from "@firn/collections";
 *
 * const before = { title: "", tags: Vector.empty<string>() };
 * const after = edit(before, (doc) => {
 *   doc.title = "Plan";
 *   doc.tags.push("draft");
 * });
 * assertEquals(after, { title: "Plan", tags: Vector.from(["draft"]) });
 * assertEquals(before.tags.size, 0);
 * ```
 *
 * @throws {TypeError} If `state` is no frozen collection, record or array, or the recipe returns a
 * promise or leaves a transient inside plain data.
 */
export function edit<S>(state: S, recipe: (draft: Editable<S>) => unknown): S {
  return checks.enabled ? editWithChecks(state, recipe) : editState(state, recipe);
}

function editWithChecks<S>(state: S, recipe: (draft: Editable<S>) => unknown): S {
  // What lies below the state's own fields is not copied, so a write there must fail.
  freezeIfChecking(state);
  let returnsState = false;
  const next = watchIfChecking(() =>
    editState(state, (draft) => {
      const result = recipe(draft);
      returnsState = isNewState(result, state);
      return result;
    })
  );
  if (!returnsState || next !== state) return next;
  throw new TypeError(
    "Cannot return the next state from a recipe of `edit`: assign its fields, or `push` it",
  );
}

/** Whether `result` is a record that a recipe made, with every field of `state`. */
function isNewState(result: unknown, state: unknown): boolean {
  if (!isPlainObject(state) || !isPlainObject(result)) return false;
  // The draft itself poses as a transient, and whatever was stored is frozen.
  if (phaseOf(result) !== undefined || Object.isFrozen(result)) return false;
  const names = Object.keys(state);
  return names.length > 0 && names.every((name) => Object.hasOwn(result, name));
}

function editState<S>(state: S, recipe: (draft: Editable<S>) => unknown): S {
  if (hasFields(state) && phaseOf(state) === undefined) return editFields(state, recipe) as S;
  if (canOpen(state)) return editCollection(state.transient(), recipe) as S;
  throw new TypeError(
    `Cannot edit ${describe(state)}: expected a frozen collection, a record or an array`,
  );
}

function editCollection(transient: Transient, recipe: (draft: never) => unknown): unknown {
  try {
    checkSynchronous(recipe(transient as never));
    return transient.freeze();
  } catch (error) {
    discard(transient);
    throw error;
  }
}

function editFields(state: Fields, recipe: (draft: never) => unknown): Fields {
  const fields = copyFields(state);
  const handler = new DraftHandler();
  try {
    checkSynchronous(recipe(new Proxy(fields, handler) as never));
    return handler.finish(state, fields);
  } finally {
    handler.close();
  }
}

/** A transient that the recipe read from a field, or assigned to one. */
interface FieldTransient {
  readonly name: PropertyKey;
  readonly transient: Transient;
  /** The collection that it was opened on, unless it was assigned. */
  readonly origin: unknown;
  /** The one that was tracked before this. */
  readonly earlier: FieldTransient | undefined;
  /** The collection that it became, if it is part of the next state. */
  frozen: unknown;
}

/**
 * Opens a field's transient when the recipe first reads it. So an edit pays only for the
 * collections that it uses, and a collection that was just assigned can be written too.
 *
 * The proxy's target may become the next state, so no trap lets a write through after the edit.
 */
class DraftHandler implements ProxyHandler<Fields> {
  #latest: FieldTransient | undefined = undefined;
  #isClosed = false;
  /** Whether the recipe changed the record itself, and not only the collections in it. */
  #isWritten = false;

  get(fields: Fields, name: PropertyKey): unknown {
    if (this.#isClosed) throw new TransientClosedError();
    // A draft is unusable after its edit. Posing as a transient keeps it from being stored.
    if (name === PHASE) return "transient";
    const value = fields[name];
    return canOpen(value) ? fields[name] = this.#track(name, value.transient(), value) : value;
  }

  set(fields: Fields, name: PropertyKey, value: unknown): boolean {
    if (!this.#mayWrite()) throw new TransientClosedError();
    if (phaseOf(value) === "transient" && "freeze" in (value as object)) {
      this.#track(name, value as Transient);
    }
    setField(fields, name, value);
    return true;
  }

  deleteProperty(fields: Fields, name: PropertyKey): boolean {
    return !this.#mayWrite() || Reflect.deleteProperty(fields, name);
  }

  defineProperty(fields: Fields, name: PropertyKey, attributes: PropertyDescriptor): boolean {
    return !this.#mayWrite() || Reflect.defineProperty(fields, name, attributes);
  }

  setPrototypeOf(fields: Fields, prototype: object | null): boolean {
    return !this.#mayWrite() || Reflect.setPrototypeOf(fields, prototype);
  }

  /** The next state, made of the proxy's `fields`, or `state` itself if the two agree. */
  finish(state: Fields, fields: Fields): Fields {
    if (this.#isWritten) return this.#finishWritten(state, copyFields(fields));
    // Most recipes write only to collections, so each transient is still in its own field.
    let differs = false;
    for (let field = this.#latest; field !== undefined; field = field.earlier) {
      fields[field.name] = field.frozen = field.transient.freeze();
      differs ||= field.frozen !== field.origin;
    }
    return differs ? fields : state;
  }

  /** Ends the edit, and with it every transient that did not become part of the next state. */
  close(): void {
    this.#isClosed = true;
    for (let field = this.#latest; field !== undefined; field = field.earlier) {
      if (field.frozen === undefined) discard(field.transient);
    }
  }

  #finishWritten(state: Fields, next: Fields): Fields {
    // An assignment can put one transient into several fields.
    const versions = new Map<Transient, unknown>();
    for (let field = this.#latest; field !== undefined; field = field.earlier) {
      const { name, transient } = field;
      if (next[name] !== transient) continue;
      next[name] = field.frozen = versions.get(transient) ?? transient.freeze();
      versions.set(transient, field.frozen);
    }
    return checkDiffers(state, next) ? next : state;
  }

  #mayWrite(): boolean {
    this.#isWritten = true;
    return !this.#isClosed;
  }

  #track(name: PropertyKey, transient: Transient, origin?: unknown): Transient {
    this.#latest = { name, transient, origin, earlier: this.#latest, frozen: undefined };
    return transient;
  }
}
