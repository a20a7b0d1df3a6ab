import { checkInteger, isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { LAST_GENERATION, SLOT_COUNT } from "./key.ts";
import { VACANT } from "./slot_page.ts";
import type { SlotTable } from "./slot_table.ts";
import { HIGHEST_FLOOR } from "./vacancies.ts";
import { fill } from "./writes.ts";

const VERSION = 1;

/**
 * A keyed collection as plain data.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export interface KeyedJSON<T, K = number> {
  /** The class that wrote it. */
  readonly kind: "Slab" | "Arena" | "SlotMap" | "SecondaryMap";
  /** The version of this format. */
  readonly version: number;
  /** Each key with its value, in slot order. */
  readonly entries: [key: K, value: T][];
  /** Freed slots, next to be reused first. A `SecondaryMap` has none. */
  readonly free?: number[];
  /** In an `Arena` or a `SlotMap`, a generation that every slot counts as having had. */
  readonly floor?: number;
  /** In an `Arena` or a `SlotMap`, higher generations that single slots have had. */
  readonly generations?: [slot: number, generation: number][];
  /** In a `SlotMap`, the number of leading slots that some version has used. */
  readonly reached?: number;
}

export function tableToJSON<T>(table: SlotTable<T>): KeyedJSON<T> {
  const { vacancies, config: { kind, family } } = table;
  const entries: [number, T][] = [];
  table.forEach((value, key) => entries.push([key, value]));
  const json = { kind: kind.name, version: VERSION, entries };
  if (!kind.issuesKeys) return json;
  const free = vacancies.list();
  if (!kind.hasGenerations) return { ...json, free };
  // The family has seen every generation that this version has, so its records come last.
  const highest = new Map([...vacancies.generations(), ...family?.records() ?? []]);
  const generations = [...highest].sort(([a], [b]) => a - b);
  const generational = { ...json, free, floor: vacancies.floor, generations };
  return family === undefined ? generational : { ...generational, reached: family.reached };
}

/** Fills an empty table from what `tableToJSON` returned. It trusts nothing. */
export function loadJSON<T>(table: SlotTable<T>, json: unknown): void {
  const { kind, family } = table.config;
  const refuse = (place: string, value: unknown, expected: string): never => {
    throw new TypeError(
      `Cannot load the ${kind.name}: ${place} is ${describe(value)}, not ${expected}`,
    );
  };
  const integer = (place: string, value: unknown, max: number): number => {
    checkInteger(`load the ${kind.name} whose ${place} is`, value, 0, max);
    return (value as number) + 0;
  };
  if (!isPlainObject(json)) return refuse("the input", json, "an object");
  const list = (name: string) =>
    Array.isArray(json[name]) ? json[name] : refuse(name, json[name], "an array");
  if (json.kind !== kind.name) refuse("kind", json.kind, describe(kind.name));
  if (json.version !== VERSION) refuse("version", json.version, `${VERSION}, the one it can read`);

  if (family !== undefined) family.reached = integer("reached", json.reached, SLOT_COUNT);
  fill(table, list("entries"));
  if (!kind.issuesKeys) return;

  const vacancies = table.ownVacancies();
  const free = list("free");
  const seen = new Set<number>();
  for (let i = free.length - 1; i >= 0; i--) {
    const slot = integer(`free[${i}]`, free[i], SLOT_COUNT - 1);
    if (seen.has(slot) || table.keyAt(slot) !== VACANT) {
      refuse(`free[${i}]`, slot, "a vacant slot that is listed once");
    }
    seen.add(slot);
    vacancies.push(slot, 0);
  }
  if (!kind.hasGenerations) return;

  vacancies.floor = integer("floor", json.floor, HIGHEST_FLOOR);
  for (const [i, pair] of list("generations").entries()) {
    const place = `generations[${i}]`;
    if (!Array.isArray(pair) || pair.length !== 2) refuse(place, pair, "[slot, generation]");
    const slot = integer(`${place}[0]`, pair[0], SLOT_COUNT - 1);
    const generation = integer(`${place}[1]`, pair[1], LAST_GENERATION);
    if (family === undefined) vacancies.remember(slot, generation);
    else family.record(slot, generation);
  }
}
