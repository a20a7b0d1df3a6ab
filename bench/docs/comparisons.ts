import type { Report } from "../collect.ts";

/** One workload against one peer: how many times as fast Firn is, on each runtime. */
export interface Comparison {
  readonly work: string;
  readonly peer: string;
  readonly ratios: number[];
  readonly isHeadline: boolean;
}

/** The rows of the chart, as `[label, part of the workload's name, peer, isHeadline]`. */
const CHOSEN: [string, string, string, boolean?][] = [
  ["Undoable update, 100k entities", "one undoable update", "Immer", true],
  ["Undoable update, 100k entities", "one undoable update", "Immutable.Map", true],
  ["Random read, 100k entities", "entities: random get", "Immutable.Map", true],
  ["Random read, 100k entities", "entities: random get", "Map", true],
  ["forEach, 100k entities", "entities: forEach", "Immutable.Map"],
  ["Build, 100k entities", "entities: bulk build", "Immutable.Map"],
  ["Keystroke, every version kept", "generated typing: one", "list"],
  ["Random read, 1M doubles", "f64: random get", "Immutable.List"],
  ["Persistent set, 1M doubles", "f64: persistent set", "Immutable.List"],
  ["Push in one edit, 1M doubles", "f64: transient push", "Array"],
  ["Edit, 10 items", "10 items: one edit", "Immutable.List"],
  ["Diff of 10 changes in 1M entries", "1M keyed entries", "full comparison", true],
  ["Save and load 100k structs", "100,000 bodies of four floats", "JSON"],
  ["Save and load 100k objects", "100,000 plain objects", "JSON"],
  ["One-record transaction", "rewrite one record", "lmdb"],
  ["New version for a worker, 100k records", "a new version", "postMessage", true],
];

export function comparisons(reports: Report[]): Comparison[] {
  return CHOSEN.map(([work, part, peer, isHeadline = false]) => {
    const ratios = reports.map(({ results }) => {
      const result = results.find(({ name, unit }) => unit === "ns" && name.includes(part));
      if (result?.figures[peer] === undefined) throw new Error(`No figure for ${peer} in ${part}`);
      return result.figures[peer] / result.firn;
    });
    return { work, peer, ratios, isHeadline };
  });
}
