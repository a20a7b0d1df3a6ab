import { NEXT_STRING } from "./graph.ts";

/** A map's keys are not hashed while they outnumber the other strings by this much. */
const KEYS_PER_STRING = 16;

/**
 * The strings of a file, in the order of their first use.
 *
 * Hashing the keys of a large map would take a third of the time of saving it. They are distinct,
 * and if they come again it is mostly in order, as the ids in the values. So while the file has few
 * other strings, only that order is tried. At worst, one key in sixteen is written twice.
 */
export class StringTable {
  strings: string[] = [];
  readonly #numbers = new Map<string, number>();
  /** The indexes of the keys that are not in `#numbers`, and of the one that may come again next. */
  #keysStart = 0;
  #keysEnd = 0;
  #nextKey = 0;

  /** The number for the head of a string. It adds the string if that is new. */
  numberOf(text: string): number {
    if (this.#nextKey < this.#keysEnd && text === this.strings[this.#nextKey]) {
      return ++this.#nextKey;
    }
    return this.#numbers.get(text) ?? this.#add(text);
  }

  /** Adds all of a map's keys as new strings, or else none and returns false. */
  addKeys(keys: readonly unknown[]): boolean {
    const { strings } = this;
    const areMany = keys.length > KEYS_PER_STRING * strings.length;
    if (!areMany || !keys.every((key) => typeof key === "string")) return false;
    this.#hashKeys();
    this.#keysStart = this.#nextKey = strings.length;
    this.strings = strings.concat(keys);
    this.#keysEnd = this.strings.length;
    return true;
  }

  #add(text: string): number {
    this.#numbers.set(text, this.strings.push(text));
    if (KEYS_PER_STRING * this.#numbers.size > this.#keysEnd - this.#keysStart) this.#hashKeys();
    return NEXT_STRING;
  }

  #hashKeys(): void {
    for (let i = this.#keysStart; i < this.#keysEnd; i++) this.#numbers.set(this.strings[i], i + 1);
    this.#keysStart = this.#keysEnd = 0;
  }
}
