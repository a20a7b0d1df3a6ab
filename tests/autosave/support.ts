import { assert, assertEquals } from "@std/assert";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Arena, History, IdMap, Slab, SlotMap } from "@firn/collections";
import { autosave, ConflictError } from "@firn/collections/autosave";
import { tableOf } from "../../src/keyed/saving.ts";

export function concat(a, b) {
  const all = new Uint8Array(a.length + b.length);
  all.set(a);
  all.set(b, a.length);
  return all;
}

/** A storage in memory. `around` is given each call, and may delay it, fail it or cut it short. */
export class MemoryStorage {
  calls = [];
  isPipelined = false;
  around = (_name, run, _bytes) => run();

  constructor(public bytes = new Uint8Array()) {}

  connect() {
    let seen;
    let last = Promise.resolve();
    let running = 0;
    const write = (name, join) => (bytes) => {
      this.calls.push(name);
      const begin = async () =>
        await this.around(name, (part = bytes) => {
          if (seen !== this.bytes) throw new ConflictError();
          seen = this.bytes = join(part);
        }, bytes);
      assert(this.isPipelined || running === 0, "Two writes overlap");
      last = running++ === 0 && seen ? begin() : last.then(begin);
      return last = last.catch((error) => {
        seen = undefined;
        throw error;
      }).finally(() => running--);
    };
    return {
      isPipelined: this.isPipelined,
      read: async () => {
        this.calls.push("read");
        assertEquals(running, 0);
        return await this.around("read", () => seen = this.bytes);
      },
      append: write("append", (bytes) => concat(seen, bytes)),
      replace: write("replace", (bytes) => bytes),
      close: () => void this.calls.push("close"),
    };
  }

  count(name) {
    return this.calls.filter((call) => call === name).length;
  }
}

/** A history with a saver. `options` are those of `autosave`, a storage, and the history's own. */
export async function start(state, options = {}) {
  const { storage = new MemoryStorage(), history: historyOptions, ...rest } = options;
  const history = new History(state, historyOptions);
  return { history, storage, saver: await autosave(history, storage, rest) };
}

export async function inFolder(use) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "firn-")));
  try {
    await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The history that a restart would find. `bytes` are left alone. */
export async function reopen(bytes, options?, historyOptions?) {
  const history = new History(undefined, historyOptions);
  await (await autosave(history, new MemoryStorage(bytes), options)).close();
  return history;
}

/** A value as plain data that also shows the order of keys, and what decides future keys. */
export function picture(value) {
  if (Object.is(value, -0)) return "minus zero";
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value, picture);
  if (value[Symbol.toStringTag] === undefined) return Object.entries(value).map(picture);
  const entries = [...value instanceof IdMap || "isSubsetOf" in value ? value : value.entries()];
  const result = [value[Symbol.toStringTag], entries.map(picture)];
  if (value instanceof Arena || value instanceof Slab) {
    value.edit((copy) => result.push([0, 0, 0, 0].map((item) => copy.insert(item))));
  } else if (value instanceof SlotMap) {
    // An insert would change the family.
    const { vacancies } = tableOf(value);
    for (let slot = vacancies.newest; slot >= 0; slot = vacancies.after(slot)) result.push(slot);
  }
  return result;
}

/** All that a restart must bring back. */
export function pictureOf(history) {
  const { options: _, nextId: __, ...saved } = history.toJSON();
  return picture(saved);
}

export function assertSameHistory(actual, expected, message?) {
  assertEquals(pictureOf(actual), pictureOf(expected), message);
}

export function nextTurn() {
  return new Promise((resolve) => setTimeout(resolve, 0));
}
