import { create } from "../collection/collection.ts";
import type { Engine } from "./engine/engine.ts";
import { SnapshotState } from "./engine/store_state.ts";
import { transact } from "./engine/transact.ts";
import { SlotAccess, TransactionState } from "./engine/transaction_state.ts";
import { Snapshot } from "./snapshot.ts";
import { Call } from "./threads/call.ts";
import { Transaction } from "./transaction.ts";

/**
 * One unused object of each short-lived class, for a store to keep alive. When a full garbage
 * collection finds no object of a class, V8 drops its hidden class and all code that was compiled
 * for it, and the next several thousand calls run at a fraction of their speed.
 */
export function sampleInstances(engine: Engine<unknown>): unknown[] {
  return [
    new Call(engine.memory, "", Infinity, false),
    transact(engine, () => {}),
    new SlotAccess(0, 0, 0),
    create(Transaction, new TransactionState(engine, 0)),
    create(Snapshot, new SnapshotState(engine, { head: 0, isHeld: false, refCount: 0 })),
  ];
}
