/** Saving a whiteboard after each edit, and opening it again. Nothing here waits for a disk. */
import { History, IdMap } from "@firn/collections";
import { autosave, type AutosaveStorage } from "@firn/collections/autosave";
import { decode, encode } from "@firn/collections/codec";
import * as Y from "yjs";
import { type Shape, SHAPE_COUNT, shapeEntries } from "../shapes.ts";
import { type MemoryWorkload, randomIndexes, type TimeWorkload, type Trial } from "../workload.ts";

type Board = { shapes: IdMap<Shape> };

const STEPS = 10_000;
const FEW_STEPS = 1_000;
const SMALL = 1_000;
const LIMIT = 100;

/** A storage that keeps what it is given, and joins it only when it is read. */
function memoryStorage(chunks: Uint8Array[] = []): AutosaveStorage {
  const connection = {
    read() {
      if (chunks.length === 1) return Promise.resolve(chunks[0]);
      const all = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
      chunks.reduce((at, chunk) => (all.set(chunk, at), at + chunk.length), 0);
      return Promise.resolve((chunks = [all])[0]);
    },
    append: (bytes: Uint8Array) => Promise.resolve(void chunks.push(bytes)),
    replace: (bytes: Uint8Array) => Promise.resolve(void chunks.splice(0, Infinity, bytes)),
  };
  return { connect: () => connection };
}

/** Moves one of some shapes to where it has not been. */
function moverOf(entries: [string, Shape][]): (move: (id: string, x: number) => void) => void {
  const picks = randomIndexes(STEPS, entries.length);
  let step = 0;
  return (move) => move(entries[picks[step % STEPS]][0], ++step + 0.125);
}

function moveIn(history: History<Board>) {
  return (id: string, x: number) =>
    history.edit((doc) => doc.shapes.update(id, (shape) => ({ ...shape, x })), { label: "Move" });
}

/** Compactions are in the time, as often as they come. */
async function firnEdits(count: number): Promise<Trial> {
  const entries = shapeEntries(count);
  const history = new History<Board>({ shapes: IdMap.from(entries) }, { limit: LIMIT });
  const saver = await autosave(history, memoryStorage());
  const [next, move] = [moverOf(entries), moveIn(history)];
  return {
    async run(operations) {
      for (let i = 0; i < operations; i++) {
        next(move);
        await saver.flush();
      }
      return history.undoCount;
    },
    close: saver.close,
  };
}

function yjsEdits(): Trial {
  const entries = shapeEntries();
  const doc = new Y.Doc();
  const shapes = doc.getMap<Y.Map<unknown>>("shapes");
  doc.transact(() => {
    for (const [id, shape] of entries) shapes.set(id, new Y.Map(Object.entries(shape)));
  });
  const undo = new Y.UndoManager(shapes, { captureTimeout: 0 });
  const updates: Uint8Array[] = [];
  doc.on("update", (update: Uint8Array) => updates.push(update));
  const next = moverOf(entries);
  return {
    async run(operations) {
      updates.length = 0;
      for (let i = 0; i < operations; i++) {
        next((id, x) => shapes.get(id)!.set("x", x));
        // Yjs has no limit of its own.
        if (undo.undoStack.length > LIMIT) undo.undoStack.shift();
        await undefined;
      }
      return undo.undoStack.length;
    },
  };
}

/** The stored bytes of `count` shapes after `steps` edits, each of which was flushed. */
async function logOf(count: number, steps: number): Promise<Uint8Array> {
  const entries = shapeEntries(count);
  const history = new History<Board>({ shapes: IdMap.from(entries) });
  const storage = memoryStorage();
  const saver = await autosave(history, storage);
  const [next, move] = [moverOf(entries), moveIn(history)];
  for (let i = 0; i < steps; i++) {
    next(move);
    await saver.flush();
  }
  await saver.close();
  return storage.connect().read();
}

async function open(log: Uint8Array): Promise<History<Board>> {
  const history = new History<Board>({ shapes: IdMap.empty() });
  await (await autosave(history, memoryStorage([log]))).close();
  return history;
}

async function opening(count: number, steps: number): Promise<Trial> {
  const log = await logOf(count, steps);
  return {
    async run() {
      const { undoCount, present } = await open(log);
      return undoCount === steps && present.shapes.size === count;
    },
  };
}

export const time: TimeWorkload[] = [
  {
    name: "Edit one of 100,000 shapes, and autosave it",
    operations: STEPS,
    expected: LIMIT,
    contenders: {
      "Firn": () => firnEdits(SHAPE_COUNT),
      "Firn, with 1,000 shapes": () => firnEdits(SMALL),
      "Yjs": yjsEdits,
    },
  },
  {
    name: "Open a log of 100,000 shapes and 10,000 steps",
    operations: 1,
    expected: true,
    contenders: {
      "Firn": () => opening(SHAPE_COUNT, STEPS),
      "Firn, the document alone"() {
        const document = encode({ shapes: IdMap.from(shapeEntries()) });
        return { run: () => decode<Board>(document).shapes.size === SHAPE_COUNT };
      },
      "Firn, a tenth of the shapes and steps": () => opening(SHAPE_COUNT / 10, STEPS / 10),
    },
  },
];

export const memory: MemoryWorkload[] = [{
  name: "Bytes that autosave appends for one edit",
  count: FEW_STEPS,
  isFile: true,
  contenders: {
    Firn: () => async () => {
      const { length } = await logOf(SHAPE_COUNT, 0);
      return (await logOf(SHAPE_COUNT, FEW_STEPS)).subarray(length);
    },
  },
}];
