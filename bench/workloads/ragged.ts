/** Rows of varying length: a graph that is searched. */

import { RampTable, u32 } from "@firn/collections";
import { lazy, type MemoryWorkload, randomIndexes, type TimeWorkload } from "../workload.ts";

const NODES = 200_000;
const EDGES = 1_000_000;

/** A ring, so that every node is reached, and random edges on top of it. */
const lists = lazy(() => {
  const rows = Array.from({ length: NODES }, (_, node) => [(node + 1) % NODES]);
  const ends = randomIndexes(2 * (EDGES - NODES), NODES);
  for (let i = 0; i < ends.length; i += 2) rows[ends[i]].push(ends[i + 1]);
  return rows;
});

const tableOf = (rows: number[][]) => RampTable.from(rows, { layout: u32 });
const arraysOf = (rows: number[][]) => rows.map((row) => row.slice());

function csrOf(rows: number[][]) {
  const offsets = new Uint32Array(NODES + 1);
  const targets = new Uint32Array(EDGES);
  rows.forEach((row, node) => {
    targets.set(row, offsets[node]);
    offsets[node + 1] = offsets[node] + row.length;
  });
  return { offsets, targets };
}

// Each search returns how many nodes it reached. They are written out, as a user would write them,
// because a shared loop would put a call into every step.

function searchCursor(graph: RampTable<number>): number {
  const seen = new Uint8Array(NODES).fill(1, 0, 1);
  const queue = new Uint32Array(NODES);
  const row = graph.cursor();
  let tail = 1;
  for (let head = 0; head < tail; head++) {
    row.seek(queue[head]);
    const { values, end } = row;
    for (let i = row.start; i < end; i++) {
      const next = values[i];
      if (seen[next] === 0) seen[queue[tail++] = next] = 1;
    }
  }
  return tail;
}

function searchRows(graph: RampTable<number>): number {
  const seen = new Uint8Array(NODES).fill(1, 0, 1);
  const queue = new Uint32Array(NODES);
  let tail = 1;
  for (let head = 0; head < tail; head++) {
    const row = graph.get(queue[head])!;
    for (let i = 0; i < row.length; i++) {
      const next = row[i];
      if (seen[next] === 0) seen[queue[tail++] = next] = 1;
    }
  }
  return tail;
}

function searchCSR({ offsets, targets }: ReturnType<typeof csrOf>): number {
  const seen = new Uint8Array(NODES).fill(1, 0, 1);
  const queue = new Uint32Array(NODES);
  let tail = 1;
  for (let head = 0; head < tail; head++) {
    const node = queue[head];
    for (let i = offsets[node], end = offsets[node + 1]; i < end; i++) {
      const next = targets[i];
      if (seen[next] === 0) seen[queue[tail++] = next] = 1;
    }
  }
  return tail;
}

function searching<G>(build: (rows: number[][]) => G, search: (graph: G) => number) {
  return () => {
    const graph = build(lists());
    return { run: () => search(graph) };
  };
}

function weighing(build: (rows: number[][]) => unknown) {
  return () => {
    const rows = lists();
    return () => build(rows);
  };
}

export const time: TimeWorkload[] = [
  {
    name: "Breadth-first search of 1M edges, per edge",
    operations: EDGES,
    expected: NODES,
    contenders: {
      "RampTable, cursor": searching(tableOf, searchCursor),
      "RampTable, get": searching(tableOf, searchRows),
      "CSR typed arrays": searching(csrOf, searchCSR),
    },
  },
];

export const memory: MemoryWorkload[] = [
  {
    name: "A graph of 1M edges, per edge",
    count: EDGES,
    contenders: {
      RampTable: weighing(tableOf),
      "CSR typed arrays": weighing(csrOf),
      "Nested arrays": weighing(arraysOf),
    },
  },
];
