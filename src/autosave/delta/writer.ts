import { Collection, peekState } from "../../collection/collection.ts";
import { IdTable } from "../../id_map/id_table.ts";
import { SlotMap } from "../../keyed/slot_map.ts";
import { SlotTable } from "../../keyed/slot_table.ts";
import { SortedSet } from "../../sorted_set/sorted_set.ts";
import { SortedTree } from "../../storage/btree/sorted_tree.ts";
import type { Sameness } from "../../support/equality.ts";
import { phaseOf } from "../../support/phase.ts";
import { partsOf } from "../../views/parts.ts";
import { type Delta, type DeltaOutput, MAX_DEPTH } from "./delta.ts";
import type { FamilyWatcher } from "./families.ts";
import type { Places } from "./places.ts";
import { isSimpleArray, isSimpleObject, writeFields, writeObject, writeText } from "./plain.ts";
import { sequenceOf, writeArray, writeSequence } from "./sequences.ts";
import { familyOf, type Trie, writeSlots } from "./slots.ts";
import { writeEntries } from "./sorted.ts";

/** What a writer may know beyond the bases that it is given. */
interface Hints {
  /** For values that were loaded, and so have no object in common with their bases. */
  readonly isCopy?: Sameness<unknown>;
  /** Where to look for every object. */
  readonly likely?: Places;
  /** Where to look for one that would otherwise be written whole. */
  readonly others?: Places;
}

/** Writes the deltas of one record. */
export class DeltaWriter implements DeltaOutput {
  /** The values that JSON cannot hold, and that have no base. The codec saves them together. */
  readonly attachments: unknown[] = [];
  /** Whether a `SlotMap` may now be where there was none. */
  mayHaveNewSlotMap = false;
  readonly same: Sameness<unknown>;
  readonly #hints: Hints;
  readonly #families: FamilyWatcher;
  /** Objects are numbered as they come, so that each is written once. */
  readonly #numbers = new Map<object, number>();
  /** The objects that are being written, innermost last. */
  readonly #open: object[] = [];

  constructor(families: FamilyWatcher, hints: Hints) {
    this.same = hints.isCopy ?? Object.is;
    this.#hints = hints;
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
    this.mayHaveNewSlotMap ||= value instanceof SlotMap;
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
    const delta = this.#open.push(object) > MAX_DEPTH
      ? undefined
      : this.#pointAt(object, this.#hints.likely) ?? this.#writeParts(base, object);
    this.#open.pop();
    return delta ?? this.#pointAt(object, this.#hints.others) ?? ["whole", this.attach(object)];
  }

  #pointAt(object: object, places: Places | undefined): Delta {
    const delta = places?.find(object);
    this.mayHaveNewSlotMap ||= delta !== undefined;
    return delta;
  }

  /** Returns `undefined` for an object that only the codec can write. */
  #writeParts(base: unknown, object: object): Delta {
    if (isSimpleObject(object)) {
      const prototype = Object.getPrototypeOf(object);
      if (isSimpleObject(base) && Object.getPrototypeOf(base) === prototype) {
        return writeFields(this, base, object);
      }
      return prototype === null ? undefined : writeObject(this, object);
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
      if (!this.#hints.isCopy && familyOf(old) !== familyOf(state)) return undefined;
      return writeSlots(this, old, state, this.#families);
    }
    if (state instanceof SortedTree) {
      const old = peekState<SortedTree>(base)!;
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
