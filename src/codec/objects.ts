/** Numbers the objects of a file in the order in which they begin. */
export class ObjectTable {
  /** Most objects come only once. A set tells that in one search, where a map takes two. */
  readonly #seen = new Set<object>();
  /** The indexes of the earliest objects, up to the last that has come twice. */
  readonly #indexes = new Map<object, number>();
  #unindexed: Iterator<object> | undefined = undefined;

  /** The index of an object that has begun already. Any other is added. */
  findOrAdd(object: object): number | undefined {
    const { size } = this.#seen;
    if (this.#seen.add(object).size > size) return undefined;
    return this.#indexes.get(object) ?? this.#indexUpTo(object);
  }

  #indexUpTo(object: object): number {
    // An iterator also visits what is added later, so long as it has not reached the end.
    this.#unindexed ??= this.#seen.values();
    for (let index = this.#indexes.size;; index++) {
      const next = this.#unindexed.next().value;
      this.#indexes.set(next, index);
      if (next === object) return index;
    }
  }
}
