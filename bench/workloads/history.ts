/** The cost of the history itself, and of finding what changed between two versions. */
import { diff, History, Slab, Timeline, Vector } from "@firn/collections";
import { lazy, randomIndexes, type TimeWorkload } from "../workload.ts";

const LIMIT = 10_000;
const STEPS = 20_000;
const ENTRIES = 1_000_000;
const CHANGES = 10;

/** A state so small that the history's own work is all there is to measure. */
interface Counter {
  count: number;
  title: string;
}

interface Undoable {
  count(): number;
  step(): void;
  undo(): void;
  redo(): void;
}

const start = (): Counter => ({ count: 0, title: "" });
const next = (state: Counter): Counter => ({ ...state, count: state.count + 1 });

function overHistory(limit: number, step: (history: History<Counter>) => void): Undoable {
  const history = new History(start(), { limit });
  const { undo, redo } = history;
  return { count: () => history.present.count, step: () => step(history), undo, redo };
}

const undoables: Record<string, (limit: number) => Undoable> = {
  "Firn": (limit) => overHistory(limit, (history) => history.push(next(history.present))),
  "Firn edit": (limit) => overHistory(limit, (history) => history.edit((draft) => draft.count++)),
  "Firn Timeline"(limit) {
    let timeline = Timeline.from(start(), { limit });
    return {
      count: () => timeline.present.count,
      step: () => timeline = timeline.push(next(timeline.present)),
      undo: () => timeline = timeline.undo(),
      redo: () => timeline = timeline.redo(),
    };
  },
  "array of versions"(limit) {
    const [past, future]: Counter[][] = [[], []];
    let present = start();
    return {
      count: () => present.count,
      step() {
        if (past.push(present) > limit) past.shift();
        if (future.length > 0) future.length = 0;
        present = next(present);
      },
      undo: () => (future.push(present), present = past.pop()!),
      redo: () => (past.push(present), present = future.pop()!),
    };
  },
};

/** Does `action` some `times`, and returns how far that moved the count. */
function repeat(undoable: Undoable, action: "step" | "undo" | "redo", times: number): number {
  const [before, act] = [undoable.count(), undoable[action]];
  for (let i = 0; i < times; i++) act();
  return Math.abs(undoable.count() - before);
}

function full(name: string): Undoable {
  const undoable = undoables[name](LIMIT);
  repeat(undoable, "step", LIMIT);
  return undoable;
}

function each<R>(make: (name: string) => R, except?: string): Record<string, R> {
  const names = Object.keys(undoables).filter((name) => name !== except);
  return Object.fromEntries(names.map((name) => [name, make(name)]));
}

const entries = lazy(() => Array.from({ length: ENTRIES }, (_, id) => ({ id })));
const places = lazy(() => randomIndexes(CHANGES, ENTRIES));

function diffing<S>(before: S, after: S) {
  return { run: () => diff(before, after).length };
}

/** The quickest full comparison there is: two native arrays, by identity. */
function comparingArrays() {
  const [before, after] = [entries(), entries().slice()];
  for (const place of places()) after[place] = { id: -1 };
  return {
    run() {
      let found = 0;
      for (let i = 0; i < before.length; i++) if (before[i] !== after[i]) found++;
      return found;
    },
  };
}

export const time: TimeWorkload[] = [
  {
    name: "history: one step at the limit of 10k",
    operations: STEPS,
    expected: (steps: number) => steps,
    contenders: each((name) => () => {
      const undoable = full(name);
      return { run: (steps: number) => repeat(undoable, "step", steps) };
    }),
  },
  {
    name: "history: undo or redo among 10k steps",
    operations: STEPS,
    expected: (steps: number) => steps,
    contenders: each((name) => () => {
      const undoable = full(name);
      const run = (steps: number) =>
        repeat(undoable, "undo", steps / 2) + repeat(undoable, "redo", steps / 2);
      return { run };
    }, "Firn edit"),
  },
  {
    name: "diff: 10 changes among 1M keyed entries",
    operations: 1,
    expected: CHANGES,
    contenders: {
      "Firn"() {
        const [slab] = Slab.empty<{ id: number }>().insertAll(entries());
        const changed = places().reduce((map, key) => map.set(key, { id: -1 }), slab);
        return diffing({ items: slab }, { items: changed });
      },
      "full comparison": comparingArrays,
    },
  },
  {
    name: "diff: 10 changes among 1M items of a sequence",
    operations: 1,
    expected: CHANGES,
    contenders: {
      "Firn"() {
        const vector = Vector.from(entries());
        const changed = places().reduce((items, at) => items.set(at, { id: -1 }), vector);
        return diffing({ items: vector }, { items: changed });
      },
      "full comparison": comparingArrays,
    },
  },
];
