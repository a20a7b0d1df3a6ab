/** Iterators over the entries of a slot trie, in slot order or against it. */

import { isFromEnd, type IterationOptions } from "../collection/iteration.ts";
import type { EntryPart } from "../collection/map/state.ts";
import { guarded } from "../collection/phases.ts";
import { readItem } from "../layout/access.ts";
import { type SlotPage, VACANT } from "./slot_page.ts";
import type { SlotTrie } from "./slot_trie.ts";

const NO_KEYS: number[] = [];

/** Iterates `part` of each entry of `map`, whose state `trieOf` fetches. */
export function iterateSlots<M extends object, R>(
  map: M,
  trieOf: (map: M) => SlotTrie,
  part: EntryPart,
  options: IterationOptions | undefined,
): IterableIterator<R> {
  const trie = trieOf(map);
  const fromEnd = isFromEnd(options);
  if (trie.owner === undefined && !fromEnd) return new PageWalker(trie, part);
  const entries = seekEntries<R>(() => trieOf(map), part, fromEnd);
  return trie.owner === undefined ? entries : guarded(map, entries);
}

/** Walks a trie that does not change, a page at a time. */
class PageWalker<R> implements IterableIterator<R> {
  readonly #trie: SlotTrie;
  readonly #part: EntryPart;
  #page: SlotPage | undefined = undefined;
  #keys = NO_KEYS;
  #offset = 0;
  #pageNumber = 0;

  constructor(trie: SlotTrie, part: EntryPart) {
    this.#trie = trie;
    this.#part = part;
  }

  next(): IteratorResult<R> {
    let key = VACANT;
    while (key === VACANT && (this.#offset < this.#keys.length || this.#nextPage())) {
      key = this.#keys[this.#offset++];
    }
    const done = key === VACANT;
    const value = done ? undefined : partOf(this.#trie, this.#page!, this.#offset - 1, this.#part);
    // One literal for both outcomes lets the compiler drop the object in a `for...of`.
    return { done, value } as IteratorResult<R>;
  }

  [Symbol.iterator](): this {
    return this;
  }

  #nextPage(): boolean {
    const number = this.#trie.nextLivePage(this.#pageNumber);
    if (number < 0) return false;
    this.#page = this.#trie.find(number)!;
    this.#keys = this.#page.keys;
    this.#offset = 0;
    this.#pageNumber = number + 1;
    return true;
  }
}

/** Walks a trie that may lose entries or be replaced meanwhile, by seeking each slot afresh. */
function* seekEntries<R>(
  current: () => SlotTrie,
  part: EntryPart,
  fromEnd: boolean,
): Generator<R> {
  let slot = fromEnd ? current().lastLive() : current().nextLive(0);
  while (slot >= 0) {
    const trie = current();
    yield partOf(trie, trie.find(slot >>> trie.pageBits)!, trie.offsetOf(slot), part) as R;
    slot = fromEnd ? current().previousLive(slot - 1) : current().nextLive(slot + 1);
  }
}

function partOf(
  { config }: SlotTrie,
  page: SlotPage,
  offset: number,
  part: EntryPart,
) {
  if (part === "keys") return page.publicKeyAt(offset);
  const value = readItem(config.access, config.format, page.values, offset);
  return part === "values" ? value : [page.publicKeyAt(offset), value];
}
