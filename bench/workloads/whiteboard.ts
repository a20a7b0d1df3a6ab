/** A whiteboard's shapes and their history, in each library that an editor might be built on. */
import type { Board, Library, Move } from "../boards/board.ts";
import { firn } from "../boards/firn.ts";
import { tinybase } from "../boards/tinybase.ts";
import { tldraw } from "../boards/tldraw.ts";
import { undoLog } from "../boards/undo_log.ts";
import { effect, immutable } from "../boards/versions.ts";
import { yjs } from "../boards/yjs.ts";
import { SHAPE_COUNT, shapeEntries } from "../shapes.ts";
import {
  lazy,
  mapValues,
  type MemoryWorkload,
  randomIndexes,
  type TimeWorkload,
  type Trial,
} from "../workload.ts";

const STEPS = 10_000;
const BATCH = 1_000;
const FRAMES = 60;
const SELECTED = 1_000;

const entries = lazy(shapeEntries);
const ids = lazy(() => Array.from(randomIndexes(SHAPE_COUNT, SHAPE_COUNT), (i) => entries()[i][0]));

type Libraries = Record<string, Library>;

/** These tell a listener what changed, so Firn has a subscriber that diffs. */
export const reporting: Libraries = {
  "Firn": firn({ reports: true }),
  "tldraw": tldraw,
  "TinyBase": tinybase,
  "Yjs": yjs,
  "Map and undo log": undoLog,
};

/** These tell nobody. */
export const silent: Libraries = {
  "Firn": firn({ reports: false }),
  "effect": effect,
  "Immutable.js": immutable,
};

const everyone: Libraries = { ...reporting, "effect": effect, "Immutable.js": immutable };

/** A contender for each library, which starts from a board of all the shapes. */
function each<R>(libraries: Libraries, prepare: (board: Board) => R): Record<string, () => R> {
  return mapValues(libraries, (library) => () => prepare(library(entries())()));
}

/** Races the libraries that report changes, and then those that do not. */
function twice(name: string, operations: number, prepare: (board: Board) => Trial): TimeWorkload[] {
  return Object.entries({ "reported": reporting, "with no listener": silent }).map((
    [how, libraries],
  ) => ({
    name: `${name}, ${how}`,
    operations,
    expected: true,
    contenders: each(libraries, prepare),
  }));
}

/** Hands out random ids, going on from where it stopped, so that no run finds them in the cache. */
function picker(first = 0): (count: number) => string[] {
  return (count) => Array.from({ length: count }, () => ids()[first++ % SHAPE_COUNT]);
}

/** The other writer's moves, each to a new place. */
function otherWriter(): (count: number) => Move[] {
  const pick = picker(SHAPE_COUNT / 2);
  let y = 0;
  return (count) => pick(count).map((id) => ({ id, y: --y - 0.5 }));
}

/** Does `work`, and says whether a board that reports its changes reported `count` of them. */
function reports(board: Board, count: number, work: () => void): boolean {
  const before = board.reported?.();
  work();
  return before === undefined || board.reported!() - before === count;
}

function reading(board: Board): Trial {
  const sought = ids();
  return {
    run() {
      let found = 0;
      for (const id of sought) if (board.read(id, "w") > 0) found++;
      return found;
    },
  };
}

function updating(board: Board): Trial {
  const pick = picker();
  let picked: string[];
  return {
    prepare(count) {
      board.clear();
      picked = pick(count);
    },
    run(count) {
      const x = board.read(picked[0], "x");
      return reports(board, count, () => picked.forEach((id) => board.move(id))) &&
        board.read(picked[0], "x") > x;
    },
  };
}

function dragging(board: Board): Trial {
  const selection = [...new Set(ids())].slice(0, SELECTED);
  return {
    prepare: () => board.clear(),
    run() {
      const x = board.read(selection[0], "x");
      return reports(board, FRAMES * SELECTED, () => board.drag(selection, FRAMES)) &&
        Math.round(board.read(selection[0], "x") - x) === FRAMES;
    },
  };
}

/** Makes steps, lets `outside` changes come in, and times undoing the steps. */
function undoing(board: Board, outside = 0): Trial {
  const [pick, nextMoves] = [picker(), otherWriter()];
  let first: { id: string; x: number };
  return {
    prepare(count) {
      board.clear();
      const picked = pick(count);
      first = { id: picked[0], x: board.read(picked[0], "x") };
      for (const id of picked) board.move(id);
      if (outside > 0) board.inbox!(nextMoves(outside))();
    },
    run: (count) =>
      reports(board, count, () => {
        for (let step = 0; step < count; step++) board.undo();
      }) && board.read(first.id, "x") === first.x,
  };
}

function receiving(board: Board, steps: number): Trial {
  for (const id of picker()(steps)) board.move(id);
  const nextMoves = otherWriter();
  let receive: () => void;
  let last: Move;
  return {
    prepare(count) {
      const moves = nextMoves(count);
      [receive, last] = [board.inbox!(moves), moves[count - 1]];
    },
    run: (count) => reports(board, count, receive) && board.read(last.id, "y") === last.y,
  };
}

export const time: TimeWorkload[] = [
  {
    name: "load 100,000 shapes",
    operations: 1,
    expected: true,
    contenders: mapValues(everyone, (library) => () => {
      const [loadAll, [id, { w }]] = [library(entries()), entries().at(-1)!];
      return { run: () => loadAll().read(id, "w") === w };
    }),
  },
  {
    name: "get a shape by its id",
    operations: SHAPE_COUNT,
    expected: SHAPE_COUNT,
    contenders: each(everyone, reading),
  },
  ...twice("one undoable update", STEPS, updating),
  ...twice("a gesture of 60 frames that move 1,000 shapes", 1, dragging),
  ...twice("undo one update", BATCH, undoing),
  {
    name: "one outside change, with 10,000 steps kept",
    operations: BATCH,
    expected: true,
    contenders: {
      ...each(reporting, (board) => receiving(board, STEPS)),
      ...each({ "Firn, 100 steps kept": reporting.Firn }, (board) => receiving(board, 100)),
    },
  },
  {
    // The others would lose an outside change to a shape that the step moved.
    name: "undo after 10,000 outside changes",
    operations: BATCH,
    expected: true,
    contenders: each({ Firn: reporting.Firn, Yjs: yjs }, (board) => undoing(board, STEPS)),
  },
];

export const memory: MemoryWorkload[] = [{
  name: "bytes kept for each step",
  count: STEPS,
  contenders: each(everyone, (board) => {
    const pick = picker();
    // Steps before the weighing keep compiled code, and what the first write sets up, out of it.
    for (const id of pick(BATCH)) board.move(id);
    const picked = pick(STEPS);
    return () => picked.forEach((id) => board.move(id));
  }),
}];
