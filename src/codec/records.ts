/** Every kind of record. A code is part of the format: it is never changed, or used again. */

import { create, stateOf } from "../collection/collection.ts";
import { History } from "../history/history.ts";
import {
  historyFromSaved,
  type SavedHistory,
  timelineFromSaved,
  toSaved,
} from "../history/saved.ts";
import { Timeline } from "../history/timeline.ts";
import { Arena } from "../keyed/arena.ts";
import { Family } from "../keyed/family.ts";
import { ARENA, type KeyedKind, SECONDARY_MAP, SLAB, SLOT_MAP } from "../keyed/kinds.ts";
import { SecondaryMap } from "../keyed/secondary_map.ts";
import { Slab } from "../keyed/slab.ts";
import { SlotMap } from "../keyed/slot_map.ts";
import { ClumpedOffsets, Offsets } from "../offsets/offsets.ts";
import { RampTable } from "../ramp_table/ramp_table.ts";
import { rowFormatOf } from "../ramp_table/row_format.ts";
import { SortedMap } from "../sorted_map/sorted_map.ts";
import { Vector } from "../vector/vector.ts";
import { Chunked } from "../views/chunked.ts";
import { fromParts } from "../views/parts.ts";
import { Select } from "../views/select.ts";
import { Sparse } from "../views/sparse.ts";
import { readFamily, writeFamily } from "./families.ts";
import type { Reader } from "./reader.ts";
import { readSequence, treeUnder, writeSequence } from "./sequence.ts";
import { readSorted, writeSorted } from "./sorted.ts";
import { readTable, writeTable } from "./table.ts";
import { readView, type ViewKind, writeView } from "./views.ts";
import type { Writer } from "./writer.ts";

/** How the instances of one class become records, and come back. */
export interface Kind {
  readonly type: { readonly prototype: object };
  write(out: Writer, instance: never): void;
  read(input: Reader): unknown;
}

/** The code of an instance of a user's class. */
export const USER_CLASS = 0;
/** The code of the bytes of an `ArrayBuffer`. */
export const BUFFER = 1;

/** About what one step of a history takes. */
const STEP_BYTES = 256;

function collection<S extends object>(
  type: Kind["type"],
  write: (out: Writer, state: S) => void,
  read: (input: Reader) => S,
): Kind {
  return {
    type,
    write: (out, front) => write(out, stateOf(front)),
    read: (input) => create(type, read(input)),
  };
}

function keyed(type: Kind["type"], kind: KeyedKind): Kind {
  return collection(type, writeTable, (input) => readTable(input, kind));
}

function view(type: Kind["type"], kind: ViewKind): Kind {
  return { type, write: writeView, read: (input) => readView(input, kind) };
}

function history(type: Kind["type"], fromSaved: (saved: unknown) => unknown): Kind {
  return {
    type,
    write: (out, source) => out.value(toSaved(source)),
    read(input): unknown {
      const saved = input.value() as Partial<SavedHistory> | undefined;
      // A list can be sparse, or serve many records, so the size of the file does not bound it.
      for (const list of [saved?.steps, saved?.branches, saved?.options?.untracked]) {
        input.charge(Array.isArray(list) ? list.length * STEP_BYTES : 0);
      }
      return fromSaved(saved);
    },
  };
}

const buffer: Kind = {
  type: ArrayBuffer,
  write(out, buffer: ArrayBuffer): void {
    out.uint(buffer.byteLength);
    out.bytes(new Uint8Array(buffer));
  },
  read: (input) => input.bytes(input.count("bytes")).slice().buffer,
};

const rampTable: Kind = {
  type: RampTable,
  write: (out, table) => writeSequence(out, treeUnder(table)),
  read: (input) => fromParts({ kind: "RampTable", rows: readSequence(input, rowFormatOf) }),
};

export const RECORD_CODECS: ReadonlyMap<number, Kind> = new Map([
  [BUFFER, buffer],
  [2, collection(Vector, writeSequence, readSequence)],
  [3, keyed(Slab, SLAB)],
  [4, keyed(Arena, ARENA)],
  [5, keyed(SlotMap, SLOT_MAP)],
  [6, keyed(SecondaryMap, SECONDARY_MAP)],
  [7, { type: Family, write: writeFamily, read: readFamily }],
  [8, collection(SortedMap, writeSorted, readSorted)],
  [9, history(Timeline, timelineFromSaved)],
  [10, history(History, historyFromSaved)],
  [11, rampTable],
  [12, view(Offsets, "Offsets")],
  [13, view(ClumpedOffsets, "ClumpedOffsets")],
  [14, view(Chunked, "Chunked")],
  [15, view(Select, "Select")],
  [16, view(Sparse, "Sparse")],
]);
