/** The writes that all maps share: each checks its input, then changes a state in place. */

import { validateItem } from "../../layout/access.ts";
import { writeField } from "../../layout/fields.ts";
import type { PageFormat } from "../../layout/page_format.ts";
import { checkIterable, isPlainObject } from "../../support/checks.ts";
import { describe } from "../../support/describe.ts";
import { applyKeyed, type KeyedChange } from "../changes.ts";
import { derive } from "../phases.ts";
import { type EntryLocation, locateOrThrow, type MapState } from "./state.ts";

/** The version of a frozen `map`, whose state is `base`, in which an entry holds `value`. */
export function withValue<T, F extends object>(
  map: F,
  base: MapState<T>,
  location: EntryLocation,
  value: T,
): F {
  const validated = base.validate(value);
  if (base.holdsAt(location, validated)) return map;
  return derive(map, base, (state) => {
    state.writeAt(location, validated);
    state.owner!.altered = true;
  });
}

/** Says whether that was a change. */
export function setField<T>(
  map: object,
  state: MapState<T>,
  key: unknown,
  name: keyof T,
  value: unknown,
): boolean {
  const location = locateOrThrow(map, state, "set a field of", key);
  const { values, offset } = location;
  return writeField(state.format, values, offset, name, value, () => state.ownValuesAt(location));
}

/** Removes `key` if it is there. */
export function remove(state: MapState<unknown>, key: unknown): void {
  const location = state.locate(key);
  if (location !== undefined) state.removeAt(location);
}

export function retain<T, K>(state: MapState<T, K>, keep: (value: T, key: K) => unknown): void {
  const dropped: K[] = [];
  state.forEach((value, key) => keep(value, key) || dropped.push(key));
  for (const key of dropped) remove(state, key);
}

export function apply<T, K>(state: MapState<T, K>, changes: Iterable<KeyedChange<T, K>>): void {
  applyKeyed(changes, {
    has: (key) => state.locate(key) !== undefined,
    obstacle: (key) => state.obstacleTo(key),
    insert: (key, value) => state.add(key, state.validate(value)),
    update: (key, value) => state.writeAt(state.locate(key)!, state.validate(value)),
    delete: (key) => remove(state, key),
  });
}

/**
 * Validates each pair in `entries`, and hands it to `visit` with its position. The `action` that
 * `validateKey` gets completes "Cannot ...".
 */
export function readEntries<T, K>(
  entries: Iterable<unknown>,
  format: PageFormat<T>,
  validateKey: (action: string, key: unknown) => K,
  visit: (key: K, value: T, position: number) => void,
): void {
  const hint = isPlainObject(entries) ? ", such as Object.entries(record)" : "";
  checkIterable("read entries from", entries, hint);
  let position = 0;
  for (const entry of entries) {
    if (!Array.isArray(entry) || entry.length !== 2) {
      const place = `entries[${position}]`;
      throw new TypeError(`Cannot read ${describe(entry)} at ${place}: expected [key, value]`);
    }
    let key: K, value: T;
    try {
      key = validateKey("read key", entry[0]);
      value = validateItem(format.access, format, entry[1]);
    } catch (error) {
      // Words for the place cost more than the checks, so only a bad entry is checked with them.
      validateKey(`read entries[${position}] with key`, entry[0]);
      format.validate(entry[1], ` at entries[${position}]`);
      throw error;
    }
    visit(key, value, position++);
  }
}
