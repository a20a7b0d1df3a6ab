import { Collection, peekState } from "../../collection/collection.ts";
import { IdTable } from "../../id_map/id_table.ts";
import { SlotMap } from "../../keyed/slot_map.ts";
import { SlotTable } from "../../keyed/slot_table.ts";
import { SortedSet } from "../../sorted_set/sorted_set.ts";
import { SortedTree } from "../../storage/btree/sorted_tree.ts";
import type { Sameness } from "../../support/equality.ts";
import { phaseOf } from "../../support/phase.ts";
import { partsOf } from "../../views/parts.ts";
import type { Delta, DeltaOutput } from "./delta.ts";
import type { FamilyWatcher } from "./families.ts";
import { isSimpleArray, isSimpleObject, writeFields, writeObject, writeText } from "./plain.ts";
import { sequenceOf, writeArray, writeSequence } from "./sequences.ts";
import { familyOf, type Trie, writeSlots } from "./slots.ts";
import { writeEntries } from "./sorted.ts";

/** What lies deeper goes to the codec, so that the call stack is safe. */
const MAX_DEPTH = 100;

/** Writes the deltas of one record. */
export class DeltaWriter implements DeltaOutput {
  /** The values that JSON cannot hold, and that have no base. The codec saves them together. */
  readonly attachments: unknown[] = [];
  /** Whether one of those is a `SlotMap`. */
  hasNewSlotMap = false;
  readonly same: Sameness<unknown>;
  readonly #isOfCopy: boolean;
  readonly #families: FamilyWatcher;
  /** Objects are numbered as they come, so that each is written once. */
  readonly #numbers = new Map<object, number>();
  /** The objects that are being written, innermost last. */
  readonly #open: object[] = [];

  /** `isCopy` is for values that were loaded, and so have no object in common with their bases. */
  constructor(families: FamilyWatcher, isCopy?: Sameness<unknown>) {
    this.same = isCopy ?? Object.is;
    this.#isOfCopy = isCopy !== undefined;
    this.#families = families;
  }

  write(base: unknown, value: unknown): Delta {
    switch (typeof value) {
      case "string":
        return writeText(base, value);
      case "number":
        if (Object.is(value, -0)) return ["number", "-0"];
        return Number.isFinite(value) ? value : ["number", String(value)];
      case "boolean":
        return value;
      case "undefined":
        return ["undefined"];
      case "bigint":
        return ["bigint", String(value)];
      case "object":
        return value && this.#writeOnce(base, value);
      default:
        // The codec refuses these.
        return ["whole", this.attach(value)];
    }
  }

  attach(value: unknown): number {
    this.hasNewSlotMap ||= value instanceof SlotMap;
    return this.attachments.push(value) - 1;
  }

  #writeOnce(base: unknown, object: object): Delta {
    const number = this.#numbers.get(object);
    if (number !== undefined) {
      // A reader makes a collection after its values, so those cannot refer to it.
      if (object instanceof Collection && this.#open.includes(object)) {
        throw new TypeError("Cannot save a collection that lies within itself");
      }
      return ["again", number];
    }
    this.#numbers.set(object, this.#numbers.size);
    const delta = this.#open.push(object) > MAX_DEPTH ? undefined : this.#writeParts(base, object);
    this.#open.pop();
    return delta ?? ["whole", this.attach(object)];
  }

  /** Returns `undefined` for an object that only the codec can write. */
  #writeParts(base: unknown, object: object): Delta {
    if (isSimpleObject(object)) {
      return isSimpleObject(base) ? writeFields(this, base, object) : writeObject(this, object);
    }
    if (isSimpleArray(object)) {
      if (isSimpleArray(base)) return writeArray(this, base, object);
      return ["array", object.map((item) => this.write(undefined, item))];
    }
    const isAlike = object instanceof Collection && base instanceof Collection &&
      object.constructor === base.constructor && phaseOf(object) === "frozen";
    return isAlike ? this.#writeCollection(base, object) : undefined;
  }

  #writeCollection(base: object, collection: object): Delta {
    const state = peekState(collection);
    if (state instanceof IdTable || state instanceof SlotTable) {
      const old = peekState<Trie>(base)!;
      if (old.format.name !== state.format.name || old.pageBits !== state.pageBits) {
        return undefined;
      }
      if (!this.#isOfCopy && familyOf(old) !== familyOf(state)) return undefined;
      return writeSlots(this, old, state, this.#families);
    }
    if (state instanceof SortedTree) {
      const old = peekState<SortedTree<unknown>>(base)!;
      if (old.format.name !== state.format.name) return undefined;
      return writeEntries(this, old, state, collection instanceof SortedSet);
    }
    const sequence = sequenceOf(collection);
    if (sequence !== undefined) {
      if (sequenceOf(base)!.format.name !== sequence.format.name) return undefined;
      return writeSequence(this, base, collection);
    }
    const parts = partsOf(collection);
    return parts && ["parts", this.write(partsOf(base), parts)];
  }
}
