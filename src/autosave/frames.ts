/** The bytes of a log: a snapshot, and then records. docs/format.md specifies them. */

import { checksum } from "../codec/checksum.ts";
import { type DecodeError, undecodable } from "../codec/errors.ts";
import { plural } from "../support/describe.ts";

const FORMAT = 1;
/** "FLOG" where a file from `encode` has "FIRN". The rest does not survive being handled as text. */
const MAGIC = [0x89, 0x46, 0x4c, 0x4f, 0x47, 0x0d, 0x0a, 0x1a];
const ENCODED_MAGIC = [0x89, 0x46, 0x49, 0x52, 0x4e];

/** Each header ends with the length of what follows it, a revision, and its own checksum. */
const LENGTH_FROM_END = 12, REVISION_FROM_END = 8, CHECKSUM_FROM_END = 4;
const FORMAT_AT = 8, VERSION_AT = 12;
export const LOG_HEADER_BYTES = 32;
const RECORD_HEADER_BYTES = 13;
/** The first byte of a record. */
const PLAIN = 0xf1, WITH_ATTACHMENTS = 0xf2;
const LENGTH_BYTES = 4;
/** After a power cut, the sectors that a write did not reach read as zeros. */
const SECTOR_BYTES = 512;

/** Bytes to store, and the number that names the log once they are. */
export interface Frame {
  readonly bytes: Uint8Array;
  readonly revision: number;
}

/** The parts of one record. */
export interface RecordParts {
  readonly text: Uint8Array;
  readonly attachments: Uint8Array | undefined;
}

/** A stored log, checked and divided. */
export interface Log {
  /** The app's schema. */
  readonly version: number;
  readonly snapshot: Uint8Array;
  /** Where each whole record starts, and then where the last ends. */
  readonly offsets: readonly number[];
  /** That of the snapshot, and then that after each record. */
  readonly revisions: readonly number[];
  /** False after a torn write, and for a file from `encode`. */
  readonly canGrow: boolean;
  readonly bytes: Uint8Array;
}

/** A revision depends on all that came before, so a record cannot be lost or moved unnoticed. */
function revisionAfter(previous: number, body: Uint8Array): number {
  return Math.imul(previous, 0x9e3779b1) + checksum(body) + 1 >>> 0;
}

function uint32At(bytes: Uint8Array, at: number): number {
  return (bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24) >>> 0;
}

function setUint32(bytes: Uint8Array, at: number, value: number): void {
  for (let i = 0; i < 4; i++) bytes[at + i] = value >>> 8 * i;
}

function finishHeader(bytes: Uint8Array, end: number, revision: number): Frame {
  setUint32(bytes, end - LENGTH_FROM_END, bytes.length - end);
  setUint32(bytes, end - REVISION_FROM_END, revision);
  setUint32(bytes, end - CHECKSUM_FROM_END, checksum(bytes.subarray(0, end - CHECKSUM_FROM_END)));
  return { bytes, revision };
}

function isHeaderWhole(bytes: Uint8Array, start: number, end: number): boolean {
  const at = end - CHECKSUM_FROM_END;
  return uint32At(bytes, at) === checksum(bytes.subarray(start, at));
}

/** A log with no records. Its revision is random, so no other log is taken for it. */
export function frameSnapshot(snapshot: Uint8Array, version: number): Frame {
  const bytes = new Uint8Array(LOG_HEADER_BYTES + snapshot.length);
  bytes.set(MAGIC);
  setUint32(bytes, FORMAT_AT, FORMAT);
  new DataView(bytes.buffer).setFloat64(VERSION_AT, version, true);
  bytes.set(snapshot, LOG_HEADER_BYTES);
  return finishHeader(bytes, LOG_HEADER_BYTES, crypto.getRandomValues(new Uint32Array(1))[0]);
}

/** The record that follows the revision `previous`. */
export function frameRecord({ text, attachments }: RecordParts, previous: number): Frame {
  const textAt = RECORD_HEADER_BYTES + (attachments ? LENGTH_BYTES + attachments.length : 0);
  const bytes = new Uint8Array(textAt + text.length);
  bytes[0] = attachments ? WITH_ATTACHMENTS : PLAIN;
  if (attachments) {
    setUint32(bytes, RECORD_HEADER_BYTES, attachments.length);
    bytes.set(attachments, RECORD_HEADER_BYTES + LENGTH_BYTES);
  }
  bytes.set(text, textAt);
  const revision = revisionAfter(previous, bytes.subarray(RECORD_HEADER_BYTES));
  return finishHeader(bytes, RECORD_HEADER_BYTES, revision);
}

export function recordAt({ bytes, offsets }: Log, index: number): RecordParts {
  const at = offsets[index] + RECORD_HEADER_BYTES, end = offsets[index + 1];
  if (bytes[offsets[index]] === PLAIN) {
    return { text: bytes.subarray(at, end), attachments: undefined };
  }
  const textAt = at + LENGTH_BYTES + uint32At(bytes, at);
  return {
    text: bytes.subarray(textAt, end),
    attachments: bytes.subarray(at + LENGTH_BYTES, textAt),
  };
}

/** Divides stored bytes. It drops a torn last record, and throws at any other damage. */
export function scanLog(bytes: Uint8Array): Log {
  if (ENCODED_MAGIC.every((byte, i) => bytes[i] === byte)) {
    const [offsets, revisions] = [[bytes.length], [checksum(bytes)]];
    return { version: 1, snapshot: bytes, offsets, revisions, canGrow: false, bytes };
  }
  let at = checkLogHeader(bytes);
  const snapshot = bytes.subarray(LOG_HEADER_BYTES, at);
  const offsets = [at];
  let revision = uint32At(bytes, LOG_HEADER_BYTES - REVISION_FROM_END);
  const revisions = [revision];
  while (at < bytes.length) {
    const end = endOfRecord(bytes, at, revision);
    if (end === undefined) break;
    revisions.push(revision = uint32At(bytes, at + RECORD_HEADER_BYTES - REVISION_FROM_END));
    offsets.push(at = end);
  }
  const version = new DataView(bytes.buffer, bytes.byteOffset).getFloat64(VERSION_AT, true);
  return { version, snapshot, offsets, revisions, canGrow: at === bytes.length, bytes };
}

/** Returns where the snapshot ends. */
function checkLogHeader(bytes: Uint8Array): number {
  if (MAGIC.some((byte, i) => i < bytes.length && bytes[i] !== byte)) {
    throw undecodable("these are not bytes from `autosave` or `encode`, or were handled as text");
  }
  if (bytes.length < LOG_HEADER_BYTES) throw cutShort(bytes);
  if (!isHeaderWhole(bytes, 0, LOG_HEADER_BYTES)) throw damaged(0);
  const format = uint32At(bytes, FORMAT_AT);
  if (format !== FORMAT) {
    throw undecodable(`the log is in format ${format}, and this release reads ${FORMAT}`);
  }
  const end = LOG_HEADER_BYTES + uint32At(bytes, LOG_HEADER_BYTES - LENGTH_FROM_END);
  // A snapshot is stored all at once, so no crash can have done this.
  if (end > bytes.length) throw cutShort(bytes);
  return end;
}

/** Where the record at `start` ends, or `undefined` if a crash has cut it short. */
function endOfRecord(bytes: Uint8Array, start: number, previous: number): number | undefined {
  const bodyAt = start + RECORD_HEADER_BYTES;
  /** The end of the part that is found to be wrong. */
  let end = start + 1;
  if (bytes[start] === PLAIN || bytes[start] === WITH_ATTACHMENTS) {
    if ((end = bodyAt) > bytes.length) return undefined;
    if (isHeaderWhole(bytes, start, bodyAt)) {
      if ((end += uint32At(bytes, bodyAt - LENGTH_FROM_END)) > bytes.length) return undefined;
      const revision = revisionAfter(previous, bytes.subarray(bodyAt, end));
      if (revision === uint32At(bytes, bodyAt - REVISION_FROM_END)) return end;
    }
  }
  const zerosAt = bytes.findLastIndex((byte) => byte !== 0) + 1;
  if (zerosAt <= start || Math.ceil(zerosAt / SECTOR_BYTES) * SECTOR_BYTES < end) return undefined;
  throw damaged(start);
}

function cutShort({ length }: Uint8Array): DecodeError {
  return undecodable(`the log is cut short at ${plural(length, "byte")}, within its snapshot`);
}

function damaged(at: number): DecodeError {
  return undecodable(`the log is damaged from byte ${at} on: a checksum does not match`);
}
