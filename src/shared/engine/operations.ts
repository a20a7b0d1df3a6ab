/** The operations on one entry. They read under the writer lock, so they never conflict. */

import { generationBits, slotBits } from "../../keyed/key.ts";
import { COMMIT_SIGNAL } from "../memory/addresses.ts";
import { BLOCKED, type Call, type Step } from "../threads/call.ts";
import { RESERVED, WRITE } from "../threads/entry_locks.ts";
import type { Engine } from "./engine.ts";
import { missing } from "./store_state.ts";

/** A lock that this thread holds. */
export interface Hold<T> {
  readonly engine: Engine<T>;
  readonly cell: number;
  readonly key: number;
  /** The entry's value, or the one that a reservation is to publish. */
  value: T | undefined;
}

/** Commits a validated value under a key with no reserved bits set, or vacates the key's slot. */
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
  const { tree } = engine;
  const record = liveRecord(engine, head, key);
  return tree.records.holds(tree.memory, record, value) ||
    put(engine, call, head, tree.keyOf(record, slotBits(key)), value);
}

function liveRecord<T>({ tree }: Engine<T>, head: number, key: number): number {
  const record = tree.find(head, key);
  if (record !== 0) return record;
  throw missing("set", key, (slot) => tree.keyOf(tree.recordAt(head, slot), slot));
}

/** Makes an async write to `key` wait for this thread's earlier ones. */
export function inTurn<T, R>(engine: Engine<T>, key: number, step: Step<R>): Step<R> {
  const slots = engine.tree.generationIn(key) === 0 ? [] : [slotBits(key)];
  return (call) => engine.line.admits(call, slots) ? step(call) : BLOCKED;
}

export function insert<T>(engine: Engine<T>, value: T): Step<number> {
  const validated = engine.format.validate(value);
  return (call) =>
    engine.exclusively(call, (head) => {
      const key = engine.issuer.issue(head);
      return put(engine, call, head, key, validated) ? key : BLOCKED;
    });
}

export function set<T>(engine: Engine<T>, key: number, value: T): Step<void> {
  const validated = engine.format.validate(value);
  return (call) =>
    engine.exclusively(call, (head) => {
      const generation = engine.tree.generationOf(liveRecord(engine, head, key));
      const isDone = engine.locks.admits(call, slotBits(key), generation, WRITE) &&
        replace(engine, call, head, key, validated);
      return isDone ? undefined : BLOCKED;
    });
}

/** Removes an entry whoever holds its lock, and says whether there was one. */
export function remove<T>(engine: Engine<T>, key: number): Step<boolean> {
  return (call) =>
    engine.exclusively(call, (head) => {
      if (engine.tree.find(head, key) === 0) return false;
      return put(engine, call, head, key, undefined) || BLOCKED;
    });
}

/** Runs `use` on the record of `key` once no lock is against `mode`. A missing key ends the wait. */
function whenAdmitted<T, R>(
  engine: Engine<T>,
  key: number,
  mode: number,
  use: (call: Call, head: number, record: number) => R | typeof BLOCKED,
): Step<R | undefined> {
  const { tree, locks } = engine;
  return (call) =>
    engine.exclusively(call, (head) => {
      const record = tree.find(head, key);
      if (record === 0) return undefined;
      if (!locks.admits(call, slotBits(key), tree.generationOf(record), mode)) return BLOCKED;
      return use(call, head, record);
    });
}

export function take<T>(engine: Engine<T>, key: number): Step<T | undefined> {
  return whenAdmitted(engine, key, WRITE, (call, head, record) => {
    const value = engine.tree.read(record);
    return put(engine, call, head, key, undefined) ? value : BLOCKED;
  });
}

export function lock<T, G>(
  engine: Engine<T>,
  key: number,
  mode: number,
  guard: (hold: Hold<T>) => G,
): Step<G | undefined> {
  const { tree, locks } = engine;
  return whenAdmitted(engine, key, mode, (call, _head, record) => {
    const slot = slotBits(key);
    const value = tree.read(record);
    const cell = locks.acquire(call, slot, tree.generationOf(record), mode);
    return guard({ engine, cell, key: tree.keyOf(record, slot), value });
  });
}

export function reserve<T, G>(engine: Engine<T>, guard: (hold: Hold<T>) => G): Step<G> {
  return (call) =>
    engine.exclusively(call, (head) => {
      const key = engine.issuer.issue(head);
      const cell = engine.locks.acquire(call, slotBits(key), generationBits(key), RESERVED);
      return guard({ engine, cell, key, value: undefined });
    });
}

/** Waits for a version later than `after`, and gives its number. */
export function laterVersion<T>(engine: Engine<T>, after: number): Step<number> {
  return (call) => {
    const seen = engine.memory.listen(COMMIT_SIGNAL);
    const version = engine.read((tree, head) => tree.version(head));
    if (version > after) return version;
    return call.block({ signal: COMMIT_SIGNAL, seen, reason: `the version is still ${version}` });
  };
}
