import { type Finalize, IMMER_STATE, WRAPPER, Wrapper } from "./wrapper.ts";

type AnyMap = Map<unknown, unknown>;

/** The wrapper of a draft of a `Map`. */
export class MapWrapper extends Wrapper<AnyMap> {
  readonly proxy: AnyMap = new MapProxy(this);

  read(map: AnyMap, key: unknown): unknown {
    return map.get(key);
  }

  store(key: unknown, value: unknown): void {
    this.target.set(key, value);
  }

  fill(
    copy: AnyMap,
    base: AnyMap,
    finals: ReadonlyMap<unknown, unknown>,
    finalize: Finalize,
  ): void {
    const { target, written } = this;
    for (const key of target.keys()) {
      if (!written.has(key)) copy.set(key, finals.get(key) ?? base.get(key));
      else copy.set(finalize(key), finals.get(key) ?? target.get(key));
    }
  }

  get(key: unknown): unknown {
    return this.give(key, false);
  }

  set(key: unknown, value: unknown): void {
    this.take(key, value, this.target.has(key));
  }

  delete(key: unknown): boolean {
    if (!this.target.delete(key)) return false;
    this.isWritten = true;
    this.forget(key);
    return true;
  }
}

/** What the recipe gets for a `Map`. Its own storage stays empty. */
class MapProxy extends Map<unknown, unknown> {
  readonly #wrapper: MapWrapper;

  constructor(wrapper: MapWrapper) {
    super();
    this.#wrapper = wrapper;
  }

  get [WRAPPER](): MapWrapper {
    return this.#wrapper;
  }

  get [IMMER_STATE](): unknown {
    return this.#wrapper.immerState();
  }

  override get size(): number {
    return this.#wrapper.target.size;
  }

  override has(key: unknown): boolean {
    return this.#wrapper.target.has(key);
  }

  override get(key: unknown): unknown {
    return this.#wrapper.get(key);
  }

  override set(key: unknown, value: unknown): this {
    this.#wrapper.set(key, value);
    return this;
  }

  override getOrInsert(key: unknown, value: unknown): unknown {
    return this.getOrInsertComputed(key, () => value);
  }

  override getOrInsertComputed(key: unknown, compute: (key: unknown) => unknown): unknown {
    if (!this.has(key)) this.set(key, compute(key));
    return this.get(key);
  }

  override delete(key: unknown): boolean {
    return this.#wrapper.delete(key);
  }

  override clear(): void {
    for (const key of [...this.keys()]) this.delete(key);
  }

  override keys(): MapIterator<unknown> {
    return this.#wrapper.target.keys();
  }

  override *values(): MapIterator<unknown> {
    for (const key of this.keys()) yield this.get(key);
  }

  override *entries(): MapIterator<[unknown, unknown]> {
    for (const key of this.keys()) yield [key, this.get(key)];
  }

  override [Symbol.iterator](): MapIterator<[unknown, unknown]> {
    return this.entries();
  }

  override forEach(visit: (value: unknown, key: unknown, map: this) => void, self?: unknown): void {
    for (const [key, value] of this) visit.call(self, value, key, this);
  }
}
