/** The writes of a transaction that the store offers on their own too. Each checks its input. */

import { applyKeyed, type KeyedChange } from "../../collection/changes.ts";
import { generationBits, packKey, SLOT_COUNT, slotBits } from "../../keyed/key.ts";
import { VACANT } from "../../keyed/slot_page.ts";
import { writeField } from "../../layout/fields.ts";
import { StructFormat } from "../../layout/struct_format.ts";
import { checkInteger, checkIterable } from "../../support/checks.ts";
import type { TransactionState } from "./transaction_state.ts";

export function set<T>(state: TransactionState<T>, action: string, key: number, value: T): void {
  const validated = state.format.validate(value);
  const access = state.live(action, key);
  state.write(access, access.generation, validated);
}

export function update<T>(state: TransactionState<T>, key: number, change: (value: T) => T): void {
  // The callback is free to write too, so `set` checks the key again.
  set(state, "update", key, change(state.valueOf(state.live("update", key))));
}

export function setField<T>(
  state: TransactionState<T>,
  key: number,
  name: keyof T,
  value: unknown,
): void {
  const { format } = state;
  if (!(format instanceof StructFormat)) {
    // Any other value is stored whole, so it is changed as in a collection: in a page of its own.
    const page = format.pack([state.valueOf(state.live("set a field of", key))], false);
    if (!writeField(format, page, 0, name, value, () => page)) return;
    return set(state, "set a field of", key, format.read(page, 0));
  }
  const validated = format.validateField(format.positionOf(name), value);
  const access = state.live("set a field of", key);
  const struct = access.isWritten ? access.value! : state.valueOf(access);
  struct[name] = validated as T[keyof T];
  state.write(access, access.generation, struct);
}

export function remove<T>(state: TransactionState<T>, key: number): void {
  const access = state.find(key);
  if (access !== undefined) state.write(access, 0);
}

function checkKey({ engine }: TransactionState<unknown>, action: string, key: number): void {
  checkInteger(action, key, SLOT_COUNT, packKey(SLOT_COUNT - 1, engine.trie.lastGeneration));
}

export function insertAt<T>(state: TransactionState<T>, key: number, value: T): void {
  checkKey(state, "insert at key", key);
  state.put(key, state.format.validate(value));
  state.engine.issuer.markUsed(slotBits(key), generationBits(key));
}

/** Stores a validated value under a new key in `slot`, unless that has no generation left. */
export function renew<T>(state: TransactionState<T>, slot: number, value: T): number | undefined {
  const generation = state.engine.issuer.nextGeneration(slot);
  return generation === 0 ? undefined : state.put(packKey(slot, generation), value);
}

/** An iterator can be read once, and a transaction may run again. */
export function listChanges<T>(changes: Iterable<KeyedChange<T>>): KeyedChange<T>[] {
  checkIterable("read changes from", changes);
  return Array.from(changes);
}

export function apply<T>(state: TransactionState<T>, changes: KeyedChange<T>[]): void {
  applyKeyed(changes, {
    has: (key) => state.has(key),
    obstacle(key): string | undefined {
      checkKey(state, "insert key", key);
      const occupant = state.keyAt(slotBits(key));
      return occupant === VACANT ? undefined : `the slot of key ${key} holds key ${occupant}`;
    },
    insert: (key, value) => insertAt(state, key, value),
    update: (key, value) => set(state, "update", key, value),
    delete: (key) => remove(state, key),
  });
}
