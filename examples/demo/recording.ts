/** Reads a recorded editing session, in the format of the `josephg/editing-traces` collection. */
import { readFileSync, statSync } from "node:fs";
import { gunzipSync } from "node:zlib";

/** One edit. Positions and counts are in code points. */
export type Patch = [position: number, deleteCount: number, insertedText: string];

export interface Recording {
  readonly startContent: string;
  readonly endContent: string;
  readonly txns: readonly { readonly patches: readonly Patch[] }[];
}

/** A file that is not a recording. The message says why. */
export class RecordingError extends Error {}

const MAX_BYTES = 256 * 2 ** 20;

/** Reads and checks a file of JSON, gzipped or plain. */
export function readRecording(path: string): Recording {
  const { size } = attempt("it cannot be read", () => statSync(path));
  if (size > MAX_BYTES) throw new RecordingError(`it has ${size} bytes, over ${MAX_BYTES}`);
  let bytes: Uint8Array = attempt("it cannot be read", () => readFileSync(path));
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) {
    const cause = `its gzip data is damaged, or unpacks to over ${MAX_BYTES} bytes`;
    bytes = attempt(cause, () => gunzipSync(bytes, { maxOutputLength: MAX_BYTES }));
  }
  if (bytes.length === 0) throw new RecordingError("it is empty");
  const decoder = new TextDecoder("utf-8", { fatal: true });
  const text = attempt("it is not UTF-8 text", () => decoder.decode(bytes));
  return checked(attempt("it is not JSON", () => JSON.parse(text)));
}

function attempt<T>(cause: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    // A parser's message quotes the file, line breaks included.
    throw new RecordingError(`${cause} (${(error as Error).message.replace(/\s+/g, " ")})`);
  }
}

function checked(data: Recording): Recording {
  const expect = (holds: boolean, place: string, wanted: string) => {
    if (!holds) throw new RecordingError(`${place} is not ${wanted}`);
  };
  const isCount = (value: number) => Number.isSafeInteger(value) && value >= 0;
  expect(data?.txns !== undefined, "it", "a recording, with startContent, endContent and txns");
  expect(typeof data.startContent === "string", "startContent", "a string");
  expect(typeof data.endContent === "string", "endContent", "a string");
  expect(Array.isArray(data.txns), "txns", "an array");
  let length = [...data.startContent].length;
  data.txns.forEach((txn, t) => {
    expect(Array.isArray(txn?.patches), `txns[${t}].patches`, "an array");
    txn.patches.forEach((patch, p) => {
      const place = `txns[${t}].patches[${p}]`;
      const isPatch = Array.isArray(patch) && isCount(patch[0]) && isCount(patch[1]) &&
        typeof patch[2] === "string";
      expect(isPatch, place, "[position, deleteCount, insertedText]");
      expect(patch[0] + patch[1] <= length, place, `within the text of ${length} characters`);
      length += [...patch[2]].length - patch[1];
    });
  });
  return data;
}
