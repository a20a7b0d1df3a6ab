/** What clients and the server send each other, as JSON, and the checks on it. */
import type { Edit } from "./shapes.ts";

/** In characters. It is enough to paste several thousand shapes at once. */
export const MAX_MESSAGE_LENGTH = 1_000_000;
export const MAX_ID_LENGTH = 100;

/** A client's first message. `version` is how many of the server's entries it has. */
export interface Join {
  readonly client: string;
  readonly version: number;
}

/** Each later message. A client numbers its changes from 1, so a resent one can be recognised. */
export interface Change {
  readonly number: number;
  readonly edits: readonly Edit[];
}

/** A change in the server's log. The server sends arrays of these. */
export interface Entry extends Change {
  readonly client: string;
}

export function readJoin(data: unknown): Join {
  const { client, version } = parse(data);
  if (isId(client) && isCount(version)) return { client, version };
  throw new TypeError(`Expected a client id of up to ${MAX_ID_LENGTH} characters, and a version`);
}

export function readChange(data: unknown): Change {
  const { number, edits } = parse(data);
  if (!isCount(number) || !Array.isArray(edits)) {
    throw new TypeError("Expected the number of a change, and an array of edits");
  }
  checkEdits(edits);
  return { number, edits };
}

/** The message for a change. It throws if the server would refuse that. */
export function writeChange(change: Change): string {
  checkEdits(change.edits);
  const text = JSON.stringify(change);
  checkLength(text);
  return text;
}

function parse(data: unknown): Record<string, unknown> {
  if (typeof data !== "string") throw new TypeError("Expected text, not binary data");
  checkLength(data);
  try {
    return JSON.parse(data) ?? {};
  } catch {
    throw new TypeError("Expected JSON");
  }
}

function checkLength({ length }: string): void {
  if (length <= MAX_MESSAGE_LENGTH) return;
  throw new RangeError(`The message has ${length} characters: the limit is ${MAX_MESSAGE_LENGTH}`);
}

function checkEdits(edits: readonly unknown[]): void {
  const index = edits.findIndex((edit) => !isEdit(edit));
  if (index === -1) return;
  throw new TypeError(
    `Edit ${index} is malformed: ids have up to ${MAX_ID_LENGTH} characters, ` +
      "and fields hold text, finite numbers or booleans",
  );
}

function isEdit(edit: unknown): boolean {
  if (!Array.isArray(edit) || !isId(edit[1])) return false;
  const [type, , fields] = edit;
  if (type === "delete") return edit.length === 2;
  if (type !== "add" && type !== "set" || edit.length !== 3) return false;
  if (typeof fields !== "object" || fields === null || Array.isArray(fields)) return false;
  return Object.values(fields).every((value) => value === null ? type === "set" : isValue(value));
}

function isValue(value: unknown): boolean {
  return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
}

function isId(value: unknown): value is string {
  return typeof value === "string" && value.length <= MAX_ID_LENGTH;
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}
