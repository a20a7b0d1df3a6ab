/** The operations on one entry. They read under the writer lock, so they never conflict. */

import { generationBits, slotBits } from "../../keyed/key.ts";
import { COMMIT_SIGNAL } from "../memory/addresses.ts";
import { type Attempt, BLOCKED, type Call } from "../threads/call.ts";
import { RESERVED, WRITE } from "../threads/entry_locks.ts";
import type { Engine } from "./engine.ts";
import { liveRecord } from "./store_state.ts";

/** A lock that this thread holds. */
export interface HeldLock<T> {
  readonly engine: Engine<T>;
  readonly cell: number;
  readonly key: number;
  /** The entry's value, or the one that a reservation is to publish. */
  value: T | undefined;
}

/**
 * Commits a validated value under a key with no reserved bits set, or vacates the key's slot.
 * Returns false if the call must wait for space.
 */
export function put<T>(
  engine: Engine<T>,
  call: Call,
  head: number,
  key: number,
  value: T | undefined,
): boolean {
  const generation = value === undefined ? 0 : generationBits(key);
  return engine.commit(call, head, [{ slot: slotBits(key), generation, value }]);
}

/** Like `put`, for a key that must be live. It commits nothing if nothing would change. */
export function replace<T>(
  engine: Engine<T>,
  call: Call,
  head: number,
  key: number,
  value: T,
): boolean {
  const { trie } = engine;
  const record = liveRecord(trie, head, key, "set");
  return trie.records.holds(trie.memory, record, value) ||
    put(engine, call, head, trie.keyOf(record, slotBits(key)), value);
}

/** Makes an async write to `key` wait for this thread's earlier ones. */
export function inOrder<T, R>(engine: Engine<T>, key: number, attempt: Attempt<R>): Attempt<R> {
  const slots = engine.trie.generationIn(key) === 0 ? [] : [slotBits(key)];
  return (call) => engine.asyncQueue.mayUse(call, slots) ? attempt(call) : BLOCKED;
}

export function insert<T>(engine: Engine<T>, value: T): Attempt<number> {
  const validated = engine.format.validate(value);
  return (call) =>
    engine.exclusively(call, (head) => {
      const key = engine.issuer.issue(head);
      return put(engine, call, head, key, validated) ? key : BLOCKED;
    });
}

export function set<T>(engine: Engine<T>, key: number, value: T): Attempt<void> {
  const validated = engine.format.validate(value);
  return (call) =>
    engine.exclusively(call, (head) => {
      const generation = engine.trie.generationOf(liveRecord(engine.trie, head, key, "set"));
      const isDone = engine.locks.mayAcquire(call, slotBits(key), generation, WRITE) &&
        replace(engine, call, head, key, validated);
      return isDone ? undefined : BLOCKED;
    });
}

/** Removes an entry whoever holds its lock, and says whether there was one. */
export function remove<T>(engine: Engine<T>, key: number): Attempt<boolean> {
  return (call) =>
    engine.exclusively(call, (head) => {
      if (engine.trie.find(head, key) === 0) return false;
      return put(engine, call, head, key, undefined) || BLOCKED;
    });
}

/**
 * Calls `use` with the record of `key` once no lock conflicts with `mode`. Gives `undefined` if the
 * key is not live.
 */
function whenUnlocked<T, R>(
  engine: Engine<T>,
  key: number,
  mode: number,
  use: (call: Call, head: number, record: number) => R | typeof BLOCKED,
): Attempt<R | undefined> {
  const { trie, locks } = engine;
  return (call) =>
    engine.exclusively(call, (head) => {
      const record = trie.find(head, key);
      if (record === 0) return undefined;
      if (!locks.mayAcquire(call, slotBits(key), trie.generationOf(record), mode)) return BLOCKED;
      return use(call, head, record);
    });
}

export function take<T>(engine: Engine<T>, key: number): Attempt<T | undefined> {
  return whenUnlocked(engine, key, WRITE, (call, head, record) => {
    const value = engine.trie.read(record);
    return put(engine, call, head, key, undefined) ? value : BLOCKED;
  });
}

export function lock<T, G>(
  engine: Engine<T>,
  key: number,
  mode: number,
  guard: (held: HeldLock<T>) => G,
): Attempt<G | undefined> {
  const { trie, locks } = engine;
  return whenUnlocked(engine, key, mode, (call, _head, record) => {
    const slot = slotBits(key);
    const value = trie.read(record);
    const cell = locks.acquire(call, slot, trie.generationOf(record), mode);
    return guard({ engine, cell, key: trie.keyOf(record, slot), value });
  });
}

export function reserve<T, G>(engine: Engine<T>, guard: (held: HeldLock<T>) => G): Attempt<G> {
  return (call) =>
    engine.exclusively(call, (head) => {
      const key = engine.issuer.issue(head);
      const cell = engine.locks.acquire(call, slotBits(key), generationBits(key), RESERVED);
      return guard({ engine, cell, key, value: undefined });
    });
}

/** Waits for a version later than `after`, and gives its number. */
export function laterVersion<T>(engine: Engine<T>, after: number): Attempt<number> {
  return (call) => {
    const seen = engine.memory.listen(COMMIT_SIGNAL);
    const version = engine.read((trie, head) => trie.version(head));
    if (version > after) return version;
    return call.block({ signal: COMMIT_SIGNAL, seen, reason: `the version is still ${version}` });
  };
}
