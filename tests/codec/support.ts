import { assertEquals } from "@std/assert";
import {
  Chunked,
  History,
  RampTable,
  Select,
  SortedMap,
  SortedSet,
  Timeline,
  Vector,
} from "@firn/collections";
import { ByteWriter } from "../../src/codec/byte_writer.ts";
import { checksum } from "../../src/codec/checksum.ts";
import { wrap } from "../../src/codec/envelope.ts";
import { stateOf } from "../../src/collection/collection.ts";
import { SlotTable } from "../../src/keyed/slot_table.ts";
import { geometry } from "../../src/layout/geometry.ts";
import { StructFormat } from "../../src/layout/struct_format.ts";
import { SequenceTree } from "../../src/storage/sequence/sequence_tree.ts";
import { phaseOf } from "../../src/support/phase.ts";
import { checkSortedTree } from "../sorted_map/invariants.ts";
import { checkTable, checkTree } from "../support/invariants.ts";

/** Runs `action` as a build with other widths would. */
export function withGeometry(widths, action) {
  const real = { ...geometry };
  Object.assign(geometry, widths);
  try {
    return action();
  } finally {
    Object.assign(geometry, real);
  }
}

export const geometries = [
  {},
  { branchBits: 2, maxPageBits: 2 },
  { branchBits: 3, maxPageBits: 4 },
];

/** Checks the shape of the storage of any collection. */
export function checkStorage(collection) {
  const state = stateOf(collection);
  if (collection instanceof Vector) checkTree(state);
  if (collection instanceof RampTable) {
    checkTree(state.rows, (_, block, size) => assertEquals(block.size, size));
  }
  if (collection instanceof SortedMap || collection instanceof SortedSet) checkSortedTree(state);
  if (state instanceof SlotTable) checkTable(state);
}

/** How many distinct pages of values, one for each column, some collections have between them. */
export function countPages(collections) {
  const seen = new Set();
  const pages = new Set();
  const addPage = (format, page) =>
    format instanceof StructFormat
      ? format.fields.forEach((field, i) => addPage(field, page[i + 1]))
      : pages.add(page);
  for (const state of collections.map(stateOf).map((state) => state.rows ?? state)) {
    const visit = (node, height) => {
      if (node === undefined || seen.has(node)) return;
      seen.add(node);
      if (height > 0) node.slice(2).forEach((child) => visit(child, height - 1));
      else addPage(state.format, state instanceof SequenceTree ? node : node.values);
    };
    visit(state.root, state.height);
  }
  return pages.size;
}

/** Gives damaged bytes the checksum that fits them. */
export function repairChecksum(bytes) {
  const end = bytes.length - 4;
  if (end >= 0) new DataView(bytes.buffer).setUint32(end, checksum(bytes.subarray(0, end)), true);
  return bytes;
}

/** A well-sealed file of format 1, of any record bytes and any graph. */
export function forge(records, graph) {
  const text = new TextEncoder().encode(typeof graph === "string" ? graph : JSON.stringify(graph));
  return repairChecksum(wrap([Uint8Array.from(records)], [text]).with(8, 1));
}

/** The same for format 2. The graph is given as its strings and the `uint`s of its values. */
export function forge2(records, strings, uints) {
  const graph = new ByteWriter();
  const text = new TextEncoder().encode(JSON.stringify(strings));
  graph.uint(text.length);
  graph.bytes(text);
  for (const uint of uints) graph.uint(uint);
  return wrap([Uint8Array.from(records)], graph.take());
}

/** The head of a value in format 2. */
export const head = (tag, number = 0) => number * 8 + tag;

/** Collections and histories as plain data, whether they are Firn's or the independent reader's. */
export function summarize(value) {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof History || value instanceof Timeline) {
    return [value.constructor.name, summarize((value.timeline ?? value).toJSON())];
  }
  if (phaseOf(value)) {
    // A row is a typed array or an array, or in a view a slice of the data.
    const isView = value instanceof Chunked || value instanceof Select;
    const rowOf = (row) => Array.from(row, (item) => isRow(item) ? rowOf(item) : item);
    const isRow = (item) => ArrayBuffer.isView(item) || isView && phaseOf(item);
    const entries = Array.from(
      value.entries(),
      ([key, item]) => [key, isRow(item) ? rowOf(item) : item],
    );
    return [value.constructor.name, summarize(entries)];
  }
  if (Array.isArray(value)) return value.map(summarize);
  if (value.type && (value.history || value.entries)) {
    return [value.type, summarize(value.history ?? value.entries)];
  }
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, summarize(field)]));
}
