/** Objects with more names than this are dictionaries, and seldom share their list. */
const MOST_NAMES = 64;

/** One list of names, and the way to each list that has one name more. */
class NameList {
  /** Its index in the file, once an object has had it. */
  index: number | undefined = undefined;
  #longer: Map<string, NameList> | undefined = undefined;
  // Objects come in runs of one kind, so the last answer usually spares a search.
  #lastName: string | undefined = undefined;
  #last: NameList | undefined = undefined;

  with(name: string): NameList | undefined {
    return name === this.#lastName ? this.#last : this.#search(name);
  }

  #search(name: string): NameList | undefined {
    if (name === "__proto__") return undefined;
    if (this.#last !== undefined) (this.#longer ??= new Map()).set(this.#lastName!, this.#last);
    this.#lastName = name;
    return this.#last = this.#longer?.get(name) ?? new NameList();
  }
}

/** Numbers the lists of names that a file's objects have, so that each is written once. */
export class NameLists {
  count = 0;
  readonly #empty = new NameList();

  /**
   * The index of a list. A new one gets the `count` that there was before. There is none for a list
   * that is too long, or that has `__proto__`, which a reader cannot simply assign.
   */
  indexOf(names: readonly string[]): number | undefined {
    if (names.length > MOST_NAMES) return undefined;
    let list: NameList | undefined = this.#empty;
    for (let i = 0; i < names.length && list !== undefined; i++) list = list.with(names[i]);
    return list && (list.index ??= this.count++);
  }
}
