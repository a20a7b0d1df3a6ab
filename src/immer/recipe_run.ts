import { createDraft, isDraft, original } from "immer";
import { canOpen, discard, type Transient } from "../state/transients.ts";
import { describe } from "../support/describe.ts";
import type { Fields } from "../support/fields.ts";
import { phaseOf } from "../support/phase.ts";
import { hasDraftableFields, membersOf, shallowCopy } from "./containers.ts";
import { type Drafts, Finalizer } from "./finalizer.ts";
import { MapWrapper } from "./map_wrapper.ts";
import { ObjectWrapper } from "./object_wrapper.ts";
import { peek } from "./peek.ts";
import { SetWrapper } from "./set_wrapper.ts";
import { type Host, isWrapped, type Wrapper } from "./wrapper.ts";

/** What a run knows of one of its transients. */
interface Opening {
  /** The collection that it was opened on, if that was in the old state. */
  readonly before?: unknown;
  /** The transient of an enclosing recipe that it is a private copy of, if it is one. */
  readonly outer?: Transient;
  frozen?: unknown;
}

/** The runs that have begun and not ended, the outermost first. */
const running: RecipeRun[] = [];

/** Whether a recipe is running now. */
export function isInRecipe(): boolean {
  return running.length > 0;
}

/** The present values of two states that hold drafts and transients of running recipes. */
export function withoutDrafts([before, after]: unknown[]): unknown[] {
  const finalizer = new Finalizer({
    hasEnded: false,
    wrapperOf: (value) => running.map((run) => run.wrapperOf(value)).find(Boolean),
    freeze: (transient) => ({ frozen: peek(transient) ?? transient, before: undefined }),
  });
  const old = finalizer.of(before);
  return [old, finalizer.of(after, old)];
}

/**
 * One run of a recipe. Immer treats a collection as an opaque value, so the recipe gets Immer's
 * drafts through wrappers that hand out a transient in place of each collection.
 *
 * The state may hold drafts and transients of an enclosing recipe. This run writes to private
 * copies of them, and gives back the outer ones for whatever it leaves unchanged, as Immer does.
 */
export class RecipeRun implements Host, Drafts {
  status: Host["status"] = "running";
  /** The values of the old state that the recipe put somewhere. */
  readonly placed: Set<unknown> = new Set();
  /** Each wrapper, under its target, its handle and its proxy. */
  readonly #wrappers = new Map<unknown, Wrapper>();
  readonly #openings = new Map<Transient, Opening>();
  readonly #finalizer = new Finalizer(this);

  constructor() {
    running.push(this);
  }

  get hasEnded(): boolean {
    return this.status !== "running";
  }

  expose(held: unknown, isOld: boolean, opens: boolean): unknown {
    if (opens && canOpen(held)) return this.#open(held, { before: isOld ? held : undefined });
    if (isOld && phaseOf(held) === "transient") return this.#openCopy(held as Transient);
    let wrapper = this.#wrappers.get(held);
    if (wrapper === undefined) {
      if (isWrapped(held)) return held;
      // An object that the recipe assigned is no draft. It is wrapped only if it has a collection
      // to open, so that it keeps its identity wherever it can.
      if (!isDraft(held) && !(opens && holdsCollection(held))) return held;
      wrapper = this.#wrap(held as object);
    }
    wrapper.opens ||= opens;
    return wrapper.proxy;
  }

  place(given: unknown): unknown {
    const wrapper = this.#wrappers.get(given);
    if (wrapper?.base !== undefined) this.placed.add(wrapper.base);
    return wrapper?.handle ?? given;
  }

  wrapperOf(value: unknown): Wrapper | undefined {
    return this.#wrappers.get(value);
  }

  freeze(transient: Transient): { frozen: unknown; before: unknown } {
    let opening = this.#openings.get(transient);
    if (opening === undefined) {
      const isOuter = running.some((run) => run.#openings.has(transient));
      if (isOuter) return { frozen: transient, before: undefined };
      this.#openings.set(transient, opening = {});
    }
    const { before, outer } = opening;
    opening.frozen ??= transient.freeze();
    return { frozen: outer && opening.frozen === before ? outer : opening.frozen, before };
  }

  /**
   * Leaves Immer's drafts with nothing in them that Immer cannot finalize by itself. Returns the
   * final value of `result`, which may share parts with `state`.
   */
  finish(result: unknown, state: unknown): unknown {
    this.status = "finishing";
    const finalizer = this.#finalizer;
    const isLeftToImmer = (wrapper: Wrapper | undefined) =>
      wrapper instanceof ObjectWrapper && wrapper.base !== undefined &&
      wrapper.outer === undefined && !finalizer.has(wrapper);
    const parents = [...new Set(this.#wrappers.values())].filter(isLeftToImmer);
    const fields = parents.flatMap((parent) =>
      parent.children().map((child) => ({ parent, ...child }))
    );
    for (const { parent, key, given } of fields) {
      if (isLeftToImmer(this.#wrappers.get(given))) continue;
      finalizer.of(given, parent.read(parent.base!, key));
    }
    const finalResult = finalizer.of(result, state);
    // A draft that has a final value by now must get that same value in every place.
    for (const { parent, key, held, given } of fields) {
      if (!isLeftToImmer(parent) || isLeftToImmer(this.#wrappers.get(given))) continue;
      const final = finalizer.of(given, parent.read(parent.base!, key));
      if (final !== held) parent.store(key, final);
    }
    return finalResult;
  }

  /** Ends the recipe, and every transient that is still open. */
  close(): void {
    this.status = "closed";
    running.pop();
    for (const transient of this.#openings.keys()) discard(transient);
  }

  #open(collection: { transient(): Transient }, opening: Opening): Transient {
    const transient = collection.transient();
    this.#openings.set(transient, opening);
    return transient;
  }

  #openCopy(outer: Transient): Transient {
    const before = peek(outer);
    if (canOpen(before)) return this.#open(before, { before, outer });
    throw new TypeError(
      `Cannot run a recipe on ${describe(outer)} that is closed, or from another copy of Firn`,
    );
  }

  #wrap(held: object): Wrapper {
    const base = isDraft(held) ? original(held) : undefined;
    const outer = isWrapped(base) ? base : undefined;
    // Immer's draft of a wrapper would write through to what is below it. One of a copy does not.
    const target = outer === undefined ? held : createDraft(shallowCopy(outer));
    const wrapper = target instanceof Map
      ? new MapWrapper(this, target)
      : target instanceof Set
      ? new SetWrapper(this, target)
      : new ObjectWrapper(this, target as Fields);
    wrapper.handle = held;
    wrapper.outer = outer;
    this.#wrappers.set(held, wrapper).set(target, wrapper).set(wrapper.proxy, wrapper);
    return wrapper;
  }
}

/** Whether a frozen collection can be reached from `value` through objects and arrays. */
function holdsCollection(value: unknown): boolean {
  const reached = new Set(hasDraftableFields(value) ? [value] : []);
  for (const fields of reached) {
    for (const member of membersOf(fields)) {
      if (canOpen(member)) return true;
      if (!isWrapped(member) && !isDraft(member) && hasDraftableFields(member)) reached.add(member);
    }
  }
  return false;
}
