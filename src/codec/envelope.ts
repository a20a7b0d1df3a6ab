/** The outside of a file: a header, the records, the graph, and a checksum of them all. */

import { plural } from "../support/describe.ts";
import { checksum } from "./checksum.ts";
import { undecodable } from "./errors.ts";

export const FORMAT_VERSION = 2;

/** As in PNG, the bytes around the name do not survive being handled as text. */
const MAGIC = [0x89, 0x46, 0x49, 0x52, 0x4e, 0x0d, 0x0a, 0x1a];
const VERSION_AT = 8, RECORDS_LENGTH_AT = 12, GRAPH_LENGTH_AT = 16, HEADER_BYTES = 20;
const CHECKSUM_BYTES = 4;
const MAX_BYTES = 2 ** 31 - 1;

/** A long column starts at a multiple of this in the file, so that it can be read where it lies. */
const ALIGNMENT = 8;
/** A marker among the chunks of a record: add zeros up to the next multiple of `ALIGNMENT`. */
export const PADDING: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** How many zeros `PADDING` stands for, `at` bytes into the records. */
export function paddingAt(at: number): number {
  return -(HEADER_BYTES + at) & ALIGNMENT - 1;
}

const IS_LITTLE_ENDIAN = /* @__PURE__ */ new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** Raw columns are copied as they lie in memory, so another byte order would change every number. */
export function checkByteOrder(): void {
  if (IS_LITTLE_ENDIAN) return;
  throw new Error("Cannot save or load on a big-endian machine: the format is little-endian");
}

/** Makes a file of the chunks of its records and of its graph. */
export function wrap(
  records: readonly Uint8Array[],
  graph: readonly Uint8Array[],
): Uint8Array<ArrayBuffer> {
  const after = (at: number, chunk: Uint8Array) =>
    at + (chunk === PADDING ? paddingAt(at) : chunk.length);
  const recordsLength = records.reduce(after, 0);
  const graphLength = graph.reduce(after, 0);
  const length = HEADER_BYTES + recordsLength + graphLength + CHECKSUM_BYTES;
  if (length > MAX_BYTES) {
    throw new RangeError(`Cannot save ${length} bytes: the limit is ${MAX_BYTES}`);
  }
  const bytes = new Uint8Array(length);
  const view = new DataView(bytes.buffer);
  bytes.set(MAGIC);
  view.setUint32(VERSION_AT, FORMAT_VERSION, true);
  view.setUint32(RECORDS_LENGTH_AT, recordsLength, true);
  view.setUint32(GRAPH_LENGTH_AT, graphLength, true);
  let at = 0;
  for (const chunk of records.concat(graph)) {
    bytes.set(chunk, HEADER_BYTES + at);
    at = after(at, chunk);
  }
  const end = length - CHECKSUM_BYTES;
  view.setUint32(end, checksum(bytes.subarray(0, end)), true);
  return bytes;
}

/** Checks the header and the checksum of a file. The two parts are views of `bytes`. */
export function unwrap(
  bytes: Uint8Array,
): { version: number; records: Uint8Array; graph: Uint8Array } {
  const { length } = bytes;
  if (String.fromCharCode(...bytes.subarray(1, 5)) === "FLOG") {
    throw undecodable("these bytes are a log: open them with `autosave`");
  }
  if (MAGIC.some((byte, i) => i < length && bytes[i] !== byte)) {
    throw undecodable("these are not bytes from `encode`, or they were handled as text");
  }
  if (length < HEADER_BYTES + CHECKSUM_BYTES) {
    throw undecodable(`the data is cut short at ${plural(length, "byte")}`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  const version = view.getUint32(VERSION_AT, true);
  if (version < 1 || version > FORMAT_VERSION) {
    throw undecodable(
      `the data is in format ${version}, and this release reads 1 to ${FORMAT_VERSION}`,
    );
  }
  const graphAt = HEADER_BYTES + view.getUint32(RECORDS_LENGTH_AT, true);
  const end = graphAt + view.getUint32(GRAPH_LENGTH_AT, true);
  if (length !== end + CHECKSUM_BYTES) {
    const fault = length < end + CHECKSUM_BYTES ? "is cut short" : "goes on past its end";
    throw undecodable(`the data ${fault}: it has ${length} bytes, not ${end + CHECKSUM_BYTES}`);
  }
  if (length > MAX_BYTES) throw undecodable(`the data has over ${MAX_BYTES} bytes`);
  if (view.getUint32(end, true) !== checksum(bytes.subarray(0, end))) {
    throw undecodable("the data is damaged: its checksum does not match");
  }
  const records = bytes.subarray(HEADER_BYTES, graphAt);
  return { version, records, graph: bytes.subarray(graphAt, end) };
}
