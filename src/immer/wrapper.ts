import { isDraft, original } from "immer";
import { copyFields, type Fields } from "../state/fields.ts";
import { TransientClosedError } from "../support/errors.ts";

const WRAPPED = Symbol();

/** What a wrapper needs of the run of a recipe. */
export interface Host {
  readonly isClosed: boolean;
  /** What the recipe gets for `value`. `isOld` says that the old state has it in this place. */
  expose(value: unknown, isOld: boolean): unknown;
  /** The object behind a wrapper, or else `value`. */
  unwrap(value: unknown): unknown;
  /** Like `unwrap`, but first stores the writes to the collections below `value`. */
  flush(value: unknown): unknown;
  /** `value` with no draft or transient in it. What it shares with `before` is not searched. */
  finalize(value: unknown, before?: unknown): unknown;
}

/** Whether `value` is the proxy of a wrapper. Immer's `current` would miss its pending writes. */
export function isWrapped(value: unknown): boolean {
  return (value as Fields | undefined)?.[WRAPPED] === true;
}

/**
 * A proxy between the recipe and one object. It hands out a transient for each field that holds a
 * collection, and `flush` stores the frozen results when the recipe ends.
 */
export class Wrapper implements ProxyHandler<Fields> {
  readonly proxy: Fields;
  /**
   * What each field held, and what the recipe got for it. A transient is kept here and not in the
   * draft, because Immer would count that as a change even if the recipe only read from it.
   */
  readonly #exposed = new Map<PropertyKey, { held: unknown; given: unknown }>();
  readonly #assigned = new Set<PropertyKey>();
  readonly #mapsAndSets = new Set<PropertyKey>();
  #isFlushed = false;

  constructor(readonly host: Host, public target: Fields) {
    // A proxy may not misreport the fields of a frozen object, so its own target is a blank.
    this.proxy = new Proxy((Array.isArray(target) ? [] : {}) as Fields, this);
  }

  get(_: Fields, name: PropertyKey): unknown {
    if (this.host.isClosed) throw new TransientClosedError();
    if (name === WRAPPED) return true;
    const { target } = this;
    if (!Object.hasOwn(target, name)) {
      // Immer's plugin for array methods would go round this wrapper.
      const isMethod = Array.isArray(target) && name in Array.prototype;
      return isMethod ? Reflect.get(Array.prototype, name) : target[name];
    }
    const held = target[name];
    if (typeof held !== "object" || held === null) return held;
    const known = this.#exposed.get(name);
    if (known?.held === held) return known.given;
    const given = this.host.expose(held, held === this.#originalOf(name));
    this.#exposed.set(name, { held, given });
    if (isMapOrSet(held)) this.#mapsAndSets.add(name);
    return given;
  }

  set(_: Fields, name: PropertyKey, value: unknown): boolean {
    if (this.host.isClosed) throw new TransientClosedError();
    const known = this.#exposed.get(name);
    if (known !== undefined && known.given === value && known.held === this.target[name]) {
      return true;
    }
    this.target[name] = this.host.unwrap(value);
    this.#exposed.delete(name);
    if (typeof value === "object") this.#assigned.add(name);
    return true;
  }

  deleteProperty(_: Fields, name: PropertyKey): boolean {
    return Reflect.deleteProperty(this.target, name);
  }

  has(_: Fields, name: PropertyKey): boolean {
    return name in this.target;
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.target);
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.target);
  }

  getOwnPropertyDescriptor(blank: Fields, name: PropertyKey): PropertyDescriptor | undefined {
    const found = Reflect.getOwnPropertyDescriptor(this.target, name);
    // An array's length is the one field that the blank has too.
    return found && { ...found, writable: true, configurable: !Object.hasOwn(blank, name) };
  }

  defineProperty(): boolean {
    throw new TypeError("Cannot define a property on a draft: assign it");
  }

  /** Replaces the transients and drafts that the recipe left in fields with their final values. */
  flush(): void {
    if (this.#isFlushed) return;
    this.#isFlushed = true;
    const { host, target } = this;
    for (const name of new Set([...this.#exposed.keys(), ...this.#assigned])) {
      if (!Object.hasOwn(target, name)) continue;
      const held = target[name];
      const known = this.#exposed.get(name);
      if (isDraft(held)) {
        host.flush(held);
        if (isMapOrSet(held)) this.#mapsAndSets.add(name);
      } else {
        const value = host.finalize(
          known !== undefined && known.held === held ? known.given : held,
          this.#originalOf(name),
        );
        if (Object.is(value, held)) continue;
        // An object that the recipe put in may be frozen, or be part of an older version.
        if (this.target === target && !isDraft(target)) this.target = copyFields(target);
        this.target[name] = value;
      }
    }
  }

  /** Does the same inside each `Map` and `Set`, whose drafts have no wrappers. */
  flushMapsAndSets(): void {
    for (const name of this.#mapsAndSets) {
      const held = this.target[name];
      if (!isDraft(held) || !isMapOrSet(held)) continue;
      const final = this.host.finalize(held);
      if (final !== original(held)) this.target[name] = final;
    }
    this.#mapsAndSets.clear();
  }

  #originalOf(name: PropertyKey): unknown {
    return isDraft(this.target) ? original(this.target)![name] : undefined;
  }
}

/** Whether `value` is a `Map` or a `Set`, or a draft of one. */
export function isMapOrSet(value: unknown): boolean {
  return value instanceof Map || value instanceof Set;
}
