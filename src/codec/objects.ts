/** Numbers the objects of a file in the order in which they begin. */
export class ObjectTable {
  /** Until an object comes twice a set is enough, and takes one search where a map takes two. */
  #seen: Set<object> | undefined = new Set();
  readonly #indexes = new Map<object, number>();

  /** The index of an object that has begun already. Any other is added. */
  findOrAdd(object: object): number | undefined {
    const seen = this.#seen, indexes = this.#indexes;
    if (seen !== undefined) {
      const { size } = seen;
      if (seen.add(object).size > size) return undefined;
      for (const earlier of seen) indexes.set(earlier, indexes.size);
      this.#seen = undefined;
    }
    const index = indexes.get(object);
    if (index === undefined) indexes.set(object, indexes.size);
    return index;
  }
}
