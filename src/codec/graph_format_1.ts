/** Reads the graph of format 1, which is devalue's JSON. Nothing writes it any more. */

import { defaultParseOperations as defaults, parse } from "devalue";
import { setField } from "../support/fields.ts";
import { undecodable } from "./errors.ts";
import { MAX_DEPTH } from "./graph.ts";
import type { Reader } from "./reader.ts";
import { fromUtf8 } from "./utf8.ts";

export function readGraphOfFormat1(graph: Uint8Array, records: Reader): unknown {
  function revive(values: unknown): unknown {
    // A list ends in a marker. One that contains its own record is still being built, and lacks it.
    if (!Array.isArray(values) || !(values.length - 1 in values)) records.fail("has no end");
    return records.record(values, values.length - 1);
  }
  const revivers = { ArrayBuffer: revive, Firn: revive };
  return parse(fromUtf8(graph), revivers, { operations: buildHooks() });
}

/** The hooks through which devalue builds values. Here they also measure how deep it is. */
function buildHooks(): Partial<typeof defaults> {
  /** The containers that are being filled, innermost last. */
  const open: unknown[] = [];
  const enter = <T>(container: T): T => {
    if (open.push(container) <= MAX_DEPTH) return container;
    throw undecodable(`values nest over ${MAX_DEPTH} deep`);
  };
  const returnTo = <T>(container: T): T => {
    while (open[open.length - 1] !== container) open.pop();
    return container;
  };
  return {
    createArray: (length) => enter(defaults.createArray(length)),
    createSparseArray: (length) => enter(defaults.createSparseArray(length)),
    createObject: () => enter({}),
    createNullPrototypeObject: () => enter(Object.create(null)),
    createSet: () => enter(new Set()),
    createMap: () => enter(new Map()),
    addValue: (set, member) => void returnTo(set).add(member),
    addEntry: (map, key, value) => void returnTo(map).set(key, value),
    set(container, name, value): void {
      returnTo(container);
      // devalue refuses the name `__proto__`, so each name that starts with it gained a `_`.
      const isEscaped = typeof name === "string" && name.startsWith("__proto__");
      setField(container, isEscaped ? name.slice(0, -1) : name, value);
    },
  };
}
