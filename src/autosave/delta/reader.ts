import { Collection, createLike, peekState } from "../../collection/collection.ts";
import { IdTable } from "../../id_map/id_table.ts";
import { IndexLoader } from "../../id_map/saving.ts";
import { SlotTable } from "../../keyed/slot_table.ts";
import { SortedSet } from "../../sorted_set/sorted_set.ts";
import { SortedTree } from "../../storage/btree/sorted_tree.ts";
import { fromParts, partsOf, type RaggedParts } from "../../views/parts.ts";
import { type Delta, type DeltaInput, expect } from "./delta.ts";
import { readAt } from "./places.ts";
import { copyForFields, readFields, readObject, readText } from "./plain.ts";
import { readArray, readSequence } from "./sequences.ts";
import { readSlots } from "./slots.ts";
import { readEntries } from "./sorted.ts";

/** Reads the deltas of one log, record by record. */
export class DeltaReader implements DeltaInput {
  readonly #indexes = new IndexLoader();
  #attachments: readonly unknown[] = [];
  /** The objects of this record, by number. A collection's place is empty until it is complete. */
  #objects: unknown[] = [];
  #valueOf!: (reference: Delta) => unknown;

  beginRecord(attachments: readonly unknown[], valueOf: (reference: Delta) => unknown): void {
    this.#valueOf = valueOf;
    this.#attachments = attachments;
    this.#objects = [];
  }

  attachment(number: number): unknown {
    expect(Number.isInteger(number) && number in this.#attachments, "it lacks an attachment");
    return this.#attachments[number];
  }

  read(base: unknown, delta: Delta): unknown {
    if (typeof delta !== "object" || delta === null) return delta;
    if (!Array.isArray(delta)) {
      readObject(this, this.#numbered(delta));
      return delta;
    }
    const [tag, operand] = delta;
    switch (tag) {
      case "fields": {
        const object = this.#numbered(copyForFields(base, delta));
        readFields(this, object, delta);
        return object;
      }
      case "array": {
        const array = this.#numbered<unknown[]>([]);
        for (const item of operand) array.push(this.read(undefined, item));
        return array;
      }
      case "text":
        return readText(base, delta);
      case "number":
        return Number(operand);
      case "bigint":
        return BigInt(operand);
      case "undefined":
        return undefined;
      case "whole":
        return this.#numbered(this.attachment(operand));
      case "at":
        return this.#numbered(readAt(this.#valueOf(operand), delta));
      case "again":
        return this.#objectAt(operand);
    }
    if (tag === "splices" && !(base instanceof Collection)) {
      const array = this.#numbered<unknown[]>([]);
      readArray(this, Array.isArray(base) ? base : [], array, delta);
      return array;
    }
    expect(base instanceof Collection, "it has a change that does not fit its value");
    const number = this.#objects.length++;
    return this.#objects[number] = this.#readCollection(base, delta);
  }

  #readCollection(base: object, delta: Delta): object {
    const [tag, parts] = delta;
    if (tag === "splices") return readSequence(this, base, delta);
    if (tag === "parts") return fromParts(this.read(partsOf(base), parts) as RaggedParts);
    const old = peekState(base);
    if (tag === "slots" && (old instanceof IdTable || old instanceof SlotTable)) {
      const trie = old.fork();
      readSlots(this, trie, delta, this.#indexes);
      trie.seal();
      return createLike(base, trie);
    }
    expect(tag === "entries" && old instanceof SortedTree, "it has an unknown change");
    const tree = old.fork();
    readEntries(this, tree, delta, base instanceof SortedSet);
    return createLike(base, tree);
  }

  #objectAt(number: number): unknown {
    expect(Number.isInteger(number) && number in this.#objects, "it lacks an object");
    return this.#objects[number];
  }

  #numbered<T>(object: T): T {
    this.#objects.push(object);
    return object;
  }
}
