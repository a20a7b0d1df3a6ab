/** The writes of a transaction that the store offers on their own too. Each checks its input. */

import { applyKeyed, type KeyedChange } from "../../collection/changes.ts";
import { generationBits, packKey, SLOT_COUNT, slotBits } from "../../keyed/key.ts";
import { VACANT } from "../../keyed/slot_page.ts";
import { structOf } from "../../layout/columns.ts";
import { checkInteger, checkIterable } from "../../support/checks.ts";
import type { Overlay } from "./transaction_state.ts";

export function set<T>(overlay: Overlay<T>, action: string, key: number, value: T): void {
  const validated = overlay.format.validate(value);
  const touch = overlay.live(action, key);
  overlay.write(touch, touch.generation, validated);
}

export function update<T>(overlay: Overlay<T>, key: number, change: (value: T) => T): void {
  // The callback is free to write too, so `set` checks the key again.
  set(overlay, "update", key, change(overlay.valueOf(overlay.live("update", key))));
}

export function setField<T>(overlay: Overlay<T>, key: number, name: keyof T, value: unknown): void {
  const format = structOf(overlay.format);
  const validated = format.validateField(format.positionOf(name), value);
  const touch = overlay.live("set a field of", key);
  const row = touch.isWritten ? touch.value! : overlay.valueOf(touch);
  row[name] = validated as T[keyof T];
  overlay.write(touch, touch.generation, row);
}

export function remove<T>(overlay: Overlay<T>, key: number): void {
  const touch = overlay.find(key);
  if (touch !== undefined) overlay.write(touch, 0);
}

function checkKey({ engine }: Overlay<unknown>, action: string, key: number): void {
  checkInteger(action, key, SLOT_COUNT, packKey(SLOT_COUNT - 1, engine.tree.lastGeneration));
}

export function insertAt<T>(overlay: Overlay<T>, key: number, value: T): void {
  checkKey(overlay, "insert at key", key);
  overlay.place(key, overlay.format.validate(value));
  overlay.engine.issuer.record(slotBits(key), generationBits(key));
}

/** Stores a validated value under a new key in `slot`, unless that has no generation left. */
export function renew<T>(overlay: Overlay<T>, slot: number, value: T): number | undefined {
  const generation = overlay.engine.issuer.nextGeneration(slot);
  return generation === 0 ? undefined : overlay.place(packKey(slot, generation), value);
}

/** An iterator can be read once, and a transaction may run again. */
export function listChanges<T>(changes: Iterable<KeyedChange<T>>): KeyedChange<T>[] {
  checkIterable("read changes from", changes);
  return Array.from(changes);
}

export function apply<T>(overlay: Overlay<T>, changes: KeyedChange<T>[]): void {
  applyKeyed(changes, {
    has: (key) => overlay.has(key),
    obstacle(key): string | undefined {
      checkKey(overlay, "insert key", key);
      const occupant = overlay.keyAt(slotBits(key));
      return occupant === VACANT ? undefined : `the slot of key ${key} holds key ${occupant}`;
    },
    insert: (key, value) => insertAt(overlay, key, value),
    update: (key, value) => set(overlay, "update", key, value),
    delete: (key) => remove(overlay, key),
  });
}
