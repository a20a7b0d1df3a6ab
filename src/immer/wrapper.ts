import { current, isDraft, original } from "immer";
import type { Transient } from "../state/transients.ts";
import { type Fields, setField } from "../support/fields.ts";
import { phaseOf } from "../support/phase.ts";
import { isObject, shallowCopy } from "./containers.ts";
import { peek } from "./peek.ts";

/** A proxy answers to this symbol with its wrapper. */
export const WRAPPER: unique symbol = Symbol();

/** Immer's `isDraft`, `original` and `current` begin by reading this field of a draft. */
export const IMMER_STATE: unique symbol = Symbol.for("immer-state");

/** What a wrapper needs of the run of a recipe. */
export interface Host {
  readonly status: "running" | "finishing" | "closed";
  /**
   * What the recipe gets for `held`, a value in a container. `isOld` says that the old state has it
   * in this place, and `opens` that a collection is to become a transient.
   */
  expose(held: unknown, isOld: boolean, opens: boolean): unknown;
  /** What a draft is to hold for `given`, which the recipe puts in it. */
  place(given: unknown): unknown;
  /** This run's wrapper of `value`, which is an object or its proxy. */
  wrapperOf(value: unknown): Wrapper | undefined;
}

/** An object that the recipe has read from a container, or written to it. */
export interface Child {
  readonly key: unknown;
  /** What the container holds. */
  readonly held: unknown;
  /** What the recipe has for it. */
  readonly given: unknown;
}

/** Gives the final value of `value`, which takes the place of `before`. */
export type Finalize = (value: unknown, before?: unknown) => unknown;

/** Whether `value` is the proxy of a wrapper, in any run. */
export function isWrapped(value: unknown): value is object {
  return isObject(value) && (value as { [WRAPPER]?: Wrapper })[WRAPPER]?.proxy === value;
}

/**
 * Stands between the recipe and one container, which is usually a draft of Immer's. It hands out
 * transients and further wrappers, and remembers where the recipe has been, so that nothing else
 * needs to be searched when the recipe ends.
 */
export abstract class Wrapper<T extends object = object> {
  /** What the recipe gets. */
  abstract readonly proxy: T;
  /** The container before the recipe, or `undefined` if it is new data and no draft. */
  readonly base: T | undefined;
  /** What stands for this in the draft of its parent. */
  handle: object;
  /** The draft of an enclosing recipe that this is a private copy of, if it is one. */
  outer: object | undefined;
  /** Whether the collections in it become transients. Below a `Map` or a `Set` they do not. */
  opens = false;
  /** Whether the recipe changed this very container, as opposed to something in it. */
  isWritten = false;
  /** A transient is kept here: in the draft it would count as a change, even if only read. */
  readonly #exposed = new Map<unknown, Child>();
  /** The keys that the recipe wrote. */
  protected readonly written: Set<unknown> = new Set();
  #isShowing = false;

  constructor(protected readonly host: Host, readonly target: T) {
    this.base = isDraft(target) ? original(target as never) : undefined;
    this.handle = target;
  }

  /** The value under `key` in `container`, which is the target or its base. */
  abstract read(container: T, key: unknown): unknown;

  /** Stores `value` in the target, unseen by the recipe. */
  abstract store(key: unknown, value: unknown): void;

  /** Fills the empty `copy` with the final contents. `finals` has those of the children, by key. */
  abstract fill(copy: T, base: T, finals: ReadonlyMap<unknown, unknown>, finalize: Finalize): void;

  /** The objects in the container that the recipe has read or written. */
  children(): Child[] {
    const children: Child[] = [];
    for (const key of new Set([...this.#exposed.keys(), ...this.written])) {
      const held = this.read(this.target, key);
      if (!isObject(held)) continue;
      const known = this.#exposed.get(key);
      const given = known?.held === held ? known.given : this.host.wrapperOf(held)?.proxy ?? held;
      children.push({ key, held, given });
    }
    return children;
  }

  /** What the recipe gets for the value under `key`. */
  protected give(key: unknown, opens: boolean): unknown {
    const held = this.read(this.target, key);
    if (!isObject(held)) return held;
    const known = this.#exposed.get(key);
    if (known?.held === held && (known.given !== held || phaseOf(held) !== "frozen")) {
      const wrapper = opens ? this.host.wrapperOf(known.given) : undefined;
      if (wrapper !== undefined) wrapper.opens = true;
      return known.given;
    }
    const isOld = this.base !== undefined && held === this.read(this.base, key);
    const given = this.host.expose(held, isOld, opens);
    this.#exposed.set(key, { key, held, given });
    return given;
  }

  /** Stores a value that the recipe gave. `exists` says whether the key had one. */
  protected take(key: unknown, given: unknown, exists: boolean): void {
    const known = this.#exposed.get(key);
    if (known && known.given === given && known.held === this.read(this.target, key)) return;
    const latest = this.written.has(key) ? this.target : this.base ?? this.target;
    this.isWritten ||= !exists || !Object.is(given, this.read(latest, key));
    // The recipe can reach new data directly, so that must hold proxies and not bare drafts.
    this.store(key, this.base === undefined ? given : this.host.place(given));
    this.forget(key);
  }

  /** Notes that what the recipe got for `key` is no longer there. */
  protected forget(key: unknown): void {
    this.#exposed.delete(key);
    this.written.add(key);
  }

  /** Immer's record of the draft, brought up to date so that its `current` sees every write. */
  immerState(): unknown {
    // New data is no draft to Immer, but any answer other than `undefined` keeps the checks from
    // freezing its proxy.
    if (this.base === undefined) return null;
    if (this.host.status === "running") this.#showWrites(new Map());
    return (this.target as { [IMMER_STATE]?: unknown })[IMMER_STATE];
  }

  /**
   * Stores in each draft the present value of those children whose writes it knows nothing of.
   * Returns the present value of this container, if it is such a child. `shown` has those so far.
   */
  #showWrites(shown: Map<Wrapper, unknown>): unknown {
    if (this.#isShowing || shown.has(this)) return shown.get(this);
    this.#isShowing = true;
    let present: unknown;
    try {
      for (const child of this.children()) {
        const wrapper = this.host.wrapperOf(child.given);
        const isTransient = phaseOf(child.given) === "transient";
        const value = isTransient
          ? peek(child.given as Transient)
          : wrapper && wrapper.#showWrites(shown);
        if (value === undefined || value === child.held) continue;
        if (this.base !== undefined) this.show(child, value);
        else setField((present ??= shallowCopy(this.target)) as Fields, child.key as string, value);
      }
      present ??= this.presentValue();
    } finally {
      this.#isShowing = false;
    }
    shown.set(this, present === this.base ? undefined : present);
    return shown.get(this);
  }

  /** The contents of the draft, if Immer cannot reach them from the draft of its parent. */
  protected presentValue(): unknown {
    return this.outer && current<object>(this.target);
  }

  /** Has the draft hold `value` for a child, while the recipe goes on with what it was given. */
  protected show({ key, given }: Child, value: unknown): void {
    this.store(key, value);
    this.#exposed.set(key, { key, held: value, given });
  }
}
