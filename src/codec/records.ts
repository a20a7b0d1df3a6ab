/** Which record each class has. A code is part of the format: it is never changed, or used again. */

import { create } from "../collection/collection.ts";
import { History } from "../history/history.ts";
import {
  historyFromSaved,
  type SavedHistory,
  timelineFromSaved,
  toSaved,
} from "../history/saved.ts";
import { Timeline } from "../history/timeline.ts";
import { IdMap } from "../id_map/id_map.ts";
import { idTableOf } from "../id_map/saving.ts";
import { Arena } from "../keyed/arena.ts";
import { Family, tableOf } from "../keyed/saving.ts";
import { SecondaryMap } from "../keyed/secondary_map.ts";
import { Slab } from "../keyed/slab.ts";
import { SlotMap } from "../keyed/slot_map.ts";
import { ClumpedOffsets, Offsets } from "../offsets/offsets.ts";
import { RampTable } from "../ramp_table/ramp_table.ts";
import { rowFormatOf } from "../ramp_table/saving.ts";
import { sortedTreeOf } from "../sorted_map/reads.ts";
import { SortedMap } from "../sorted_map/sorted_map.ts";
import { keyTreeOf } from "../sorted_set/saving.ts";
import { SortedSet } from "../sorted_set/sorted_set.ts";
import { describe } from "../support/describe.ts";
import { Vector } from "../vector/vector.ts";
import { treeOf } from "../vector/vector_reads.ts";
import { Chunked } from "../views/chunked.ts";
import { fromParts, partsOf } from "../views/parts.ts";
import { Select } from "../views/select.ts";
import { Sparse } from "../views/sparse.ts";
import type { ClassCodec } from "./classes.ts";
import { readFamily, writeFamily } from "./families.ts";
import { readIds, writeIds } from "./ids.ts";
import type { Reader } from "./reader.ts";
import { readSequence, writeSequence } from "./sequence.ts";
import { readSet, readSorted, writeSet, writeSorted } from "./sorted.ts";
import { readTable, writeTable } from "./table.ts";
import { readView, type ViewName, writeView } from "./views.ts";
import type { Writer } from "./writer.ts";

/** How the instances of one class become records, and come back. */
interface RecordCodec {
  readonly type: Class<object>;
  write(out: Writer, instance: never): void;
  read(input: Reader): unknown;
}

/** Writes the whole record of an object, from its code on. */
export type RecordWriter = (out: Writer, instance: never) => void;

type Class<C> = { readonly prototype: C };
type Keyed = Parameters<typeof tableOf>[0];

/** The code of an instance of a user's class. */
const USER_CLASS = 0;
/** The code of the bytes of an `ArrayBuffer`. */
const BUFFER = 1;

/** About what one step of a history takes. */
const STEP_BYTES = 256;

/**
 * A collection that is saved as its tree. `write` is also given the class, since only a record of
 * the same class can be a base. `read` gets the tree of such a record from `readReference`.
 */
function collection<C extends object, Tree extends object>(
  type: Class<C>,
  treeOf: (collection: C) => Tree,
  write: (out: Writer, tree: Tree, type: Class<C>) => void,
  read: (input: Reader, readReference: () => Tree | undefined) => Tree,
  over: (tree: Tree) => object = (tree) => create(type, tree),
): RecordCodec {
  return {
    type,
    write: (out, collection: C) => write(out, treeOf(collection), type),
    read: (input) =>
      over(read(input, () => {
        const earlier = input.reference() as C | undefined;
        return earlier && treeOf(earlier);
      })),
  };
}

function keyed(type: { prototype: Keyed; empty(): Keyed }): RecordCodec {
  const { kind } = tableOf(type.empty()).config;
  return collection(
    type,
    tableOf,
    writeTable,
    (input, readReference) => readTable(input, readReference, kind),
  );
}

function view(type: Class<object>, name: ViewName): RecordCodec {
  return { type, write: writeView, read: (input) => readView(input, name) };
}

function history(type: Class<object>, fromSaved: (saved: unknown) => unknown): RecordCodec {
  return {
    type,
    write: (out, source) => out.value(toSaved(source)),
    read(input): unknown {
      const saved = input.value() as Partial<SavedHistory> | undefined;
      const { untracked, restored } = saved?.options ?? {};
      // A list can be sparse, or serve many records, so the size of the file does not bound it.
      for (const list of [saved?.steps, saved?.starts, saved?.branches, untracked, restored]) {
        input.charge(Array.isArray(list) ? list.length * STEP_BYTES : 0);
      }
      return fromSaved(saved);
    },
  };
}

const buffer: RecordCodec = {
  type: ArrayBuffer,
  write(out, buffer: ArrayBuffer): void {
    out.uint(buffer.byteLength);
    out.bytes(new Uint8Array(buffer));
  },
  read: (input) => input.bytes(input.count("bytes")).slice().buffer,
};

const rampTable = collection(
  RampTable,
  (table: RampTable<unknown>) => partsOf(table).rows,
  writeSequence,
  (input, readReference) => readSequence(input, readReference, rowFormatOf),
  (rows) => fromParts({ kind: "RampTable", rows }),
);

export const RECORD_CODECS: ReadonlyMap<number, RecordCodec> = new Map([
  [BUFFER, buffer],
  [2, collection(Vector, treeOf, writeSequence, readSequence)],
  [3, keyed(Slab)],
  [4, keyed(Arena)],
  [5, keyed(SlotMap)],
  [6, keyed(SecondaryMap)],
  [7, { type: Family, write: writeFamily, read: readFamily }],
  [8, collection(SortedMap, sortedTreeOf, writeSorted, readSorted)],
  [9, history(Timeline, timelineFromSaved)],
  [10, history(History, historyFromSaved)],
  [11, rampTable],
  [12, view(Offsets, "Offsets")],
  [13, view(ClumpedOffsets, "ClumpedOffsets")],
  [14, view(Chunked, "Chunked")],
  [15, view(Select, "Select")],
  [16, view(Sparse, "Sparse")],
  [17, collection(IdMap, idTableOf, writeIds, readIds)],
  [18, collection(SortedSet, keyTreeOf, writeSet, readSet)],
]);

function withCode(code: number, write: RecordCodec["write"]): RecordWriter {
  return (out, instance) => {
    out.uint(code);
    write(out, instance);
  };
}

/** For a buffer that is shared, or of another realm, and so has another prototype. */
export const BUFFER_WRITER: RecordWriter = withCode(BUFFER, buffer.write);

const WRITERS = new Map<unknown, RecordWriter>(
  Array.from(RECORD_CODECS, ([code, { type, write }]) => [type.prototype, withCode(code, write)]),
);

/** Returns a function that finds the writer for the objects of a prototype, if they have records. */
export function recordWriters(
  classes: Map<string, ClassCodec>,
): (prototype: unknown) => RecordWriter | undefined {
  const users = new Map<unknown, RecordWriter>();
  for (const [name, codec] of classes) {
    const write = withCode(USER_CLASS, (out, instance) => {
      out.value(name);
      out.value(codec.encode(instance));
    });
    users.set(codec.type.prototype, write);
  }
  return (prototype) => users.get(prototype) ?? WRITERS.get(prototype);
}

/** Reads the rest of a record whose kind is `code`. */
export function readRecord(
  input: Reader,
  code: number,
  classes: Map<unknown, ClassCodec>,
): unknown {
  if (code !== USER_CLASS) {
    return (RECORD_CODECS.get(code) ?? input.fail(`is of the unknown kind ${code}`)).read(input);
  }
  const [name, data] = input.values(2);
  const codec = classes.get(name) ??
    input.fail(`is of class ${describe(name)}, which is not in the \`classes\` option`);
  return codec.decode(data);
}
