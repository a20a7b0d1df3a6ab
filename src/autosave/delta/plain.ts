/**
 * Deltas of plain objects and of strings. Like those of arrays, they fit any base. A program that
 * changes a plain value in place has a base that no reader has, and must not lose its file for that.
 */

import { checkInteger, isPlainObject } from "../../support/checks.ts";
import { type Delta, type DeltaInput, type DeltaOutput, expect } from "./delta.ts";

export type Fields = Record<string, unknown>;

/** A shorter string is written whole. */
const LONG_TEXT = 64;

/** Whether this is a plain object whose names JSON can stand for. */
export function isSimpleObject(value: unknown): value is Fields {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return (prototype === Object.prototype || prototype === null) &&
    !Object.hasOwn(value, "__proto__") &&
    Object.getOwnPropertySymbols(value).length === 0;
}

/** Whether this is a plain array with no holes. */
export function isSimpleArray(value: unknown): value is unknown[] {
  if (!Array.isArray(value) || Object.getPrototypeOf(value) !== Array.prototype) return false;
  for (let i = 0; i < value.length; i++) if (value[i] === undefined && !(i in value)) return false;
  return true;
}

export function writeObject(out: DeltaOutput, object: Fields): Delta {
  const fields: Fields = {};
  for (const name of Object.keys(object)) fields[name] = out.write(undefined, object[name]);
  return fields;
}

/** Turns the delta of a new object into that object. */
export function readObject(input: DeltaInput, fields: Fields): void {
  for (const name of Object.keys(fields)) {
    if (typeof fields[name] === "object") fields[name] = input.read(undefined, fields[name]);
  }
}

export function writeFields(out: DeltaOutput, base: Fields, object: Fields): Delta {
  const names = Object.keys(object);
  const removed = removedFields(base, object, names);
  const changed: Fields = {};
  for (const name of names) {
    const old = Object.hasOwn(base, name) ? base[name] : undefined;
    if (out.same(old, object[name]) && (old !== undefined || Object.hasOwn(base, name))) continue;
    changed[name] = out.write(old, object[name]);
  }
  if (removed === undefined) return ["fields", changed, [], names];
  return removed.length > 0 ? ["fields", changed, removed] : ["fields", changed];
}

/** The fields that go, if taking them out and adding the new ones leads to the order of `names`. */
function removedFields(base: Fields, object: Fields, names: string[]): string[] | undefined {
  const old = Object.keys(base);
  if (old.length <= names.length && old.every((name, i) => name === names[i])) return [];
  const removed = old.filter((name) => !Object.hasOwn(object, name));
  // An object puts names that are whole numbers first, so the sure way to tell is to try it.
  const trial: Fields = {};
  for (const name of old) if (Object.hasOwn(object, name)) trial[name] = null;
  for (const name of names) trial[name] = null;
  return Object.keys(trial).every((name, i) => name === names[i]) ? removed : undefined;
}

/** The object that a `fields` delta starts with. It exists before its values, which may hold it. */
export function copyForFields(base: unknown, [, , removed, names]: Delta): Fields {
  const old = isPlainObject(base) ? base : {};
  const object: Fields = names === undefined ? { ...old } : {};
  if (Object.getPrototypeOf(old) === null) Object.setPrototypeOf(object, null);
  if (removed !== undefined) { for (const name of removed) delete object[name]; }
  if (names !== undefined) { for (const name of names) object[checked(name)] = fieldOf(old, name); }
  return object;
}

export function readFields(input: DeltaInput, object: Fields, [, changed]: Delta): void {
  for (const name of Object.keys(changed)) {
    object[checked(name)] = input.read(fieldOf(object, name), changed[name]);
  }
}

export function fieldOf(value: unknown, name: string): unknown {
  const has = typeof value === "object" && value !== null && Object.hasOwn(value, name);
  return has ? (value as Fields)[name] : undefined;
}

function checked(name: unknown): string {
  expect(typeof name === "string" && name !== "__proto__", "it has a field of a forbidden name");
  return name;
}

/** Of a long string, only what lies between the ends that it has in common with `base`. */
export function writeText(base: unknown, text: string): Delta {
  if (text.length < LONG_TEXT || typeof base !== "string") return text;
  const shorter = Math.min(base.length, text.length);
  let head = 0, tail = 0;
  while (head < shorter && base.charCodeAt(head) === text.charCodeAt(head)) head++;
  while (head + tail < shorter && base.at(-1 - tail) === text.at(-1 - tail)) tail++;
  if (head + tail < LONG_TEXT / 2) return text;
  return ["text", head, base.length - head - tail, text.slice(head, text.length - tail)];
}

export function readText(base: unknown, [, start, removed, inserted]: Delta): string {
  expect(typeof inserted === "string", "it inserts what is no string");
  checkInteger("edit a string at", start, 0, Infinity);
  checkInteger("remove a count of", removed, 0, Infinity);
  const old = typeof base === "string" ? base : "";
  return old.slice(0, start) + inserted + old.slice(start + removed);
}
