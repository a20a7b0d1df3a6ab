/**
 * The keys that a `SlotMap`'s family has handed out. Some went to versions that no record holds,
 * such as those of a cancelled gesture, and they must not be handed out again after a restart.
 */

import { type Family, LAST_GENERATION, SLOT_COUNT, tableOf } from "../../keyed/saving.ts";
import { SlotMap } from "../../keyed/slot_map.ts";
import { checkInteger, isPlainObject } from "../../support/checks.ts";
import { type Delta, expect } from "./delta.ts";

/** How many plain objects deep a map is followed even while no delta passes through it. */
const MAX_PATH = 3;

/** Knows what each family has handed out since the log last spoke of it. */
export class FamilyWatcher {
  readonly #watched = new Map<Family, { reached: number; slots: Set<number> }>();
  /** The fields that lead from the present to a `SlotMap`. */
  #paths: string[][] = [];

  /** Starts afresh. `isSaved` says that the log has the families in `present` as they are now. */
  restart(present: unknown, isSaved: boolean): void {
    for (const [family, { slots }] of this.#watched) family.watchers!.delete(slots);
    this.#watched.clear();
    this.findMaps(present);
    if (isSaved) { for (const path of this.#paths) this.#watch(familyAt(present, path)!); }
  }

  findMaps(present: unknown): void {
    this.#paths = [];
    const search = (value: unknown, path: string[]) => {
      if (value instanceof SlotMap) this.#paths.push(path);
      if (path.length === MAX_PATH || !isPlainObject(value)) return;
      for (const name of Object.keys(value)) {
        if (typeof value[name] === "object") search(value[name], [...path, name]);
      }
    };
    search(present, []);
  }

  /** What the log lacks of `family`, if anything. From then on it counts as written. */
  takeNews(family: Family): Delta {
    const watch = this.#watched.get(family);
    if (watch === undefined) return (this.#watch(family), [family.reached, family.records()]);
    if (watch.reached === family.reached && watch.slots.size === 0) return undefined;
    const records = Array.from(watch.slots, (slot) => [slot, family.highest(slot)]);
    watch.slots.clear();
    return [watch.reached = family.reached, records];
  }

  /** The news of the maps that `findMaps` found, each with its path. */
  takeAllNews(present: unknown): Delta[] {
    const all: Delta[] = [];
    for (const path of this.#paths) {
      const family = familyAt(present, path);
      const news = family && this.takeNews(family);
      if (news !== undefined) all.push([path, news]);
    }
    return all;
  }

  #watch(family: Family): void {
    if (this.#watched.has(family)) return;
    const slots = new Set<number>();
    (family.watchers ??= new Set()).add(slots);
    this.#watched.set(family, { reached: family.reached, slots });
  }
}

/** The family of the `SlotMap` that some fields lead to, if they do. */
export function familyAt(state: unknown, path: readonly string[]): Family | undefined {
  for (const name of path) state = isPlainObject(state) ? state[name] : undefined;
  return state instanceof SlotMap ? tableOf(state).config.family : undefined;
}

export function readFamily(family: Family | undefined, [reached, records]: Delta): void {
  expect(family, "it records keys for what is no SlotMap");
  checkInteger("count used slots up to", reached, 0, SLOT_COUNT);
  family.reached = Math.max(family.reached, reached);
  for (const [slot, generation] of records) {
    family.record(checkSlot(slot), checkGeneration(generation));
  }
}

export function checkSlot(slot: number): number {
  checkInteger("use slot", slot, 0, SLOT_COUNT - 1);
  return slot;
}

export function checkGeneration(generation: number): number {
  checkInteger("use generation", generation, 0, LAST_GENERATION);
  return generation;
}
