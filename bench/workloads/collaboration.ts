/** Merging two versions, migrating a history, and what outside changes leave behind. */
import { History, IdMap, merge, Vector } from "@firn/collections";
import { mapped } from "@firn/collections/derive";
import { type Shape, SHAPE_COUNT, shapeEntries } from "../shapes.ts";
import { lazy, type MemoryWorkload, randomIndexes, type TimeWorkload } from "../workload.ts";

const STEPS = 10_000;
const FEW_STEPS = 100;
const PICKS = 100_000;
const OUTSIDE_CHANGES = 1_000_000;
const CHANGES = 10;

const entries = lazy(shapeEntries);
const shapes = lazy(() => entries().map(([, shape]) => shape));
const picks = lazy(() => randomIndexes(PICKS, SHAPE_COUNT));
const idAt = (turn: number) => entries()[picks()[turn % PICKS]][0];

type Board = History<{ shapes: IdMap<Shape, string> }>;

/** The user moves shapes along x, and the other writer along y. */
function addSteps(history: Board, count: number): Board {
  for (let turn = 1; turn <= count; turn++) {
    history.edit((doc) => doc.shapes.update(idAt(turn), (shape) => ({ ...shape, x: -turn })));
  }
  return history;
}

function board(steps: number): Board {
  return addSteps(new History({ shapes: IdMap.from(entries()) }), steps);
}

function receiveMany(history: Board, count: number): Board {
  for (let turn = 1; turn <= count; turn++) {
    history.edit((doc) => doc.shapes.update(idAt(turn), (shape) => ({ ...shape, y: -turn })), {
      undoable: false,
    });
  }
  return history;
}

const upgrade = (shape: Shape) => ({ ...shape, locked: false });

function migrating() {
  const { timeline } = board(FEW_STEPS);
  return () => {
    const upgraded = mapped(upgrade);
    return timeline.migrate((old) => ({ shapes: upgraded(old.shapes) }));
  };
}

function convertingOne() {
  const { shapes } = board(FEW_STEPS).present;
  return () => shapes.map(upgrade);
}

/** `start` with ten shapes changed by each side, the first of them by both. */
function threeVersions<C>(start: C, set: (items: C, at: number, shape: Shape) => C): [C, C, C] {
  const side = (first: number, change: Partial<Shape>) =>
    [0, ...Array.from({ length: CHANGES - 1 }, (_, i) => first + i)].map((turn) => picks()[turn])
      .reduce((items, at) => set(items, at, { ...shapes()[at], ...change }), start);
  return [start, side(1, { x: -1 }), side(CHANGES, { y: -1 })];
}

/** The merge of one shape that every full comparison uses. It skips a shape that is shared. */
function mergeShape(base: Shape, mine: Shape, theirs: Shape): Shape {
  if (mine === base) return theirs;
  const names = Object.keys(base) as (keyof Shape)[];
  const changed = names.filter((name) => theirs[name] === base[name] && mine[name] !== base[name]);
  return { ...theirs, ...Object.fromEntries(changed.map((name) => [name, mine[name]])) };
}

interface Lookup<K> {
  get(key: K): Shape | undefined;
  forEach(visit: (shape: Shape, key: K) => void): void;
}

/** Visits every key, and returns the entries to write to `theirs`. */
function compareAll<K>(base: Lookup<K>, mine: Lookup<K>, theirs: Lookup<K>): [K, Shape][] {
  const writes: [K, Shape][] = [];
  base.forEach((old, key) => {
    const current = theirs.get(key)!;
    const merged = mergeShape(old, mine.get(key)!, current);
    if (merged !== current) writes.push([key, merged]);
  });
  return writes;
}

/** -2 if the shape that both sides changed has both changes. */
const bothChanges = (shape: Shape | undefined) => shape!.x + shape!.y;

const idMaps = () =>
  threeVersions(IdMap.from(entries()), (map, _, shape) => map.set(shape.id, shape));
const vectors = () =>
  threeVersions(Vector.from(shapes()), (vector, at, shape) => vector.set(at, shape));

export const time: TimeWorkload[] = [
  {
    name: "merge 10 changes a side in a map of 100k",
    operations: 1,
    expected: -2,
    contenders: {
      "Firn"() {
        const versions = idMaps();
        return { run: () => bothChanges(merge(...versions).get(idAt(0))) };
      },
      "full comparison"() {
        const versions = idMaps();
        return { run: () => bothChanges(new Map(compareAll(...versions)).get(idAt(0))) };
      },
      "full comparison of Maps"() {
        const [base, mine, theirs] = idMaps().map((map) => new Map(map));
        return { run: () => bothChanges(new Map(compareAll(base, mine, theirs)).get(idAt(0))) };
      },
    },
  },
  {
    name: "merge 10 changes a side in a sequence of 100k",
    operations: 1,
    expected: -2,
    contenders: {
      "Firn"() {
        const versions = vectors();
        return { run: () => bothChanges(merge(...versions).get(picks()[0])) };
      },
      "full comparison"() {
        const versions = vectors();
        return { run: () => bothChanges(new Map(compareAll(...versions)).get(picks()[0])) };
      },
      "full comparison of arrays"() {
        const [base, mine, theirs] = vectors().map((vector) => vector.toArray());
        const run = () =>
          bothChanges(base.map((old, at) => mergeShape(old, mine[at], theirs[at]))[picks()[0]]);
        return { run };
      },
    },
  },
  {
    name: "migrate 100 steps",
    operations: 1,
    expected: SHAPE_COUNT,
    contenders: {
      "Firn"() {
        const migrate = migrating();
        return { run: () => migrate().present.shapes.size };
      },
      "one version"() {
        const convert = convertingOne();
        return { run: () => convert().size };
      },
    },
  },
];

export const memory: MemoryWorkload[] = [
  {
    name: "bytes per shape after migrating 100 steps",
    count: SHAPE_COUNT,
    contenders: { "Firn": migrating, "one version": convertingOne },
  },
  {
    name: "bytes per outside change, over 1M",
    count: OUTSIDE_CHANGES,
    contenders: {
      // The last step keeps one old version of the board, so that is filled before the weighing.
      "Firn"() {
        const history = receiveMany(board(STEPS), PICKS);
        return () => receiveMany(history, OUTSIDE_CHANGES);
      },
    },
  },
];
