/** Undo beside other writers: outside changes, undoing past them, and merging two versions. */
import * as Y from "yjs";
import { History, IdMap, merge, Vector } from "@firn/collections";
import { mapped } from "@firn/collections/derive";
import { type Shape, SHAPE_COUNT, shapeEntries } from "../shapes.ts";
import { lazy, type MemoryWorkload, randomIndexes, type TimeWorkload } from "../workload.ts";

const STEPS = 10_000;
const FEW_STEPS = 100;
const OUTSIDE_CHANGES = 10_000;
/** Yjs can apply an update, or undo a step, only once. So each is prepared this many at a time. */
const SUPPLY = 100_000;
const BATCH = 200;
const CHANGES = 10;

const entries = lazy(shapeEntries);
const shapes = lazy(() => entries().map(([, shape]) => shape));
const picks = lazy(() => randomIndexes(SUPPLY, SHAPE_COUNT));
const idAt = (turn: number) => entries()[picks()[turn % SUPPLY]][0];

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

function receive(history: Board, { id, y }: { id: string; y: number }): void {
  history.edit((doc) => doc.shapes.update(id, (shape) => ({ ...shape, y })), { undoable: false });
}

function receiveMany(history: Board, count: number): Board {
  for (let turn = 1; turn <= count; turn++) receive(history, { id: idAt(turn), y: -turn });
  return history;
}

/** A document with a map for each shape and its own undo, and the copy of another writer. */
function yjsBoard() {
  const [doc, remote] = [new Y.Doc(), new Y.Doc()];
  const [own, others] = [doc, remote].map((one) => one.getMap<Y.Map<unknown>>("shapes"));
  doc.transact(() => {
    for (const [id, shape] of entries()) own.set(id, new Y.Map(Object.entries(shape)));
  });
  Y.applyUpdate(remote, Y.encodeStateAsUpdate(doc));
  const manager = new Y.UndoManager(own, { captureTimeout: 0 });
  let turn = 0;
  return {
    manager,
    addSteps(count: number): void {
      for (let i = 1; i <= count; i++) own.get(idAt(i))!.set("x", -++turn);
    },
    /** The other writer's next changes, as they would arrive. */
    updates(count: number): Uint8Array[] {
      const updates: Uint8Array[] = [];
      const collect = (update: Uint8Array) => updates.push(update);
      remote.on("update", collect);
      for (let i = 1; i <= count; i++) others.get(idAt(i))!.set("y", -++turn);
      remote.off("update", collect);
      return updates;
    },
    receive: (update: Uint8Array) => Y.applyUpdate(doc, update, "remote"),
  };
}

/** Receives the messages of `supply` in turn, and asks it again when they run out. */
function receiving<M>(supply: () => M[], receive: (message: M) => void, steps: () => number) {
  let [messages, next] = [supply(), 0];
  const kept = steps();
  return {
    run(count: number) {
      for (let i = 0; i < count; i++) {
        if (next === messages.length) [messages, next] = [supply(), 0];
        receive(messages[next++]);
      }
      return steps() - kept;
    },
  };
}

/** Like Yjs, Firn has to parse each message. One that comes again is still a new record. */
function firnReceiving(steps: number) {
  const history = board(steps);
  const messages = Array.from({ length: SUPPLY }, (_, i) => JSON.stringify({ id: idAt(i), y: -i }));
  const take = (text: string) => receive(history, JSON.parse(text));
  return receiving(() => messages, take, () => history.undoCount);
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
    name: "collaboration: one outside change, 10k steps kept",
    operations: BATCH,
    expected: 0,
    targets: { "Yjs": 2, "Firn, 100 steps": 1 / 2 },
    contenders: {
      "Firn": () => firnReceiving(STEPS),
      "Firn, 100 steps": () => firnReceiving(FEW_STEPS),
      "Yjs"() {
        const { manager, addSteps, updates, receive } = yjsBoard();
        addSteps(STEPS);
        return receiving(() => updates(SUPPLY), receive, () => manager.undoStack.length);
      },
    },
  },
  {
    name: "collaboration: undo after 10k outside changes",
    operations: BATCH,
    expected: BATCH,
    targets: { "Yjs": 1 },
    contenders: {
      "Firn"() {
        const history = receiveMany(board(SUPPLY), OUTSIDE_CHANGES);
        const { timeline } = history;
        return {
          run(count: number) {
            if (history.undoCount < count) history.reset(timeline);
            let undone = 0;
            for (let i = 0; i < count; i++) undone += Number(history.undo());
            return undone;
          },
        };
      },
      "Yjs"() {
        const { manager, addSteps, updates, receive } = yjsBoard();
        const prepare = () => (addSteps(SUPPLY), updates(OUTSIDE_CHANGES).forEach(receive));
        prepare();
        return {
          run(count: number) {
            if (manager.undoStack.length < count) prepare();
            let undone = 0;
            for (let i = 0; i < count; i++) undone += Number(manager.undo() !== null);
            return undone;
          },
        };
      },
    },
  },
  {
    name: "collaboration: merge 10 changes a side in a map of 100k",
    operations: 1,
    expected: -2,
    targets: { "full comparison": 50 },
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
    name: "collaboration: merge 10 changes a side in a sequence of 100k",
    operations: 1,
    expected: -2,
    targets: { "full comparison": 50 },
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
    name: "collaboration: migrate 100 steps",
    operations: 1,
    expected: SHAPE_COUNT,
    targets: { "one version": 1 / 5 },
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
    name: "collaboration: bytes per shape after migrating 100 steps",
    count: SHAPE_COUNT,
    targets: { "one version": 1 / 2 },
    contenders: { "Firn": migrating, "one version": convertingOne },
  },
  {
    name: "collaboration: bytes per outside change, over 1M",
    count: 10 * SUPPLY,
    maxBytes: 1,
    contenders: {
      // The last step keeps one old version of the board, so that is filled before the weighing.
      "Firn"() {
        const history = receiveMany(board(STEPS), SUPPLY);
        return () => receiveMany(history, 10 * SUPPLY);
      },
      "Yjs"() {
        const { addSteps, updates, receive } = yjsBoard();
        addSteps(STEPS);
        updates(SUPPLY).forEach(receive);
        const next = updates(SUPPLY);
        return Object.assign(() => next.forEach(receive), { count: SUPPLY });
      },
    },
  },
];
