import type { EntryPart } from "../collection/map/state.ts";
import { readItem } from "../layout/access.ts";
import { VACANT } from "./slot_page.ts";
import type { SlotTable } from "./slot_table.ts";

const NO_KEYS: number[] = [];

/** Walks a table that does not change, a page at a time. */
export class TableIterator<R> implements IterableIterator<R> {
  readonly #table: SlotTable<unknown>;
  readonly #part: EntryPart;
  #keys = NO_KEYS;
  #values: unknown = undefined;
  #offset = 0;
  #pageNumber = 0;

  constructor(table: SlotTable<unknown>, part: EntryPart) {
    this.#table = table;
    this.#part = part;
  }

  next(): IteratorResult<R> {
    let key = VACANT;
    while (key === VACANT && (this.#offset < this.#keys.length || this.#nextPage())) {
      key = this.#keys[this.#offset++];
    }
    const done = key === VACANT;
    let value: unknown;
    if (!done) {
      const part = this.#part;
      const { access, format } = this.#table.config;
      value = part === "keys" ? key : readItem(access, format, this.#values, this.#offset - 1);
      if (part === "entries") value = [key, value];
    }
    // One literal for both outcomes lets the compiler drop the object in a `for...of`.
    return { done, value } as IteratorResult<R>;
  }

  [Symbol.iterator](): this {
    return this;
  }

  #nextPage(): boolean {
    const number = this.#table.nextLivePage(this.#pageNumber);
    if (number < 0) return false;
    ({ keys: this.#keys, values: this.#values } = this.#table.find(number)!);
    this.#offset = 0;
    this.#pageNumber = number + 1;
    return true;
  }
}

/** Walks a table that may lose entries or be replaced meanwhile, by seeking each slot afresh. */
export function* seekEntries<R>(current: () => SlotTable<unknown>, part: EntryPart): Generator<R> {
  for (let slot = current().nextLive(0); slot >= 0; slot = current().nextLive(slot + 1)) {
    const key = current().keyAt(slot);
    if (part === "keys") yield key as R;
    else yield (part === "values" ? current().get(key) : [key, current().get(key)]) as R;
  }
}
