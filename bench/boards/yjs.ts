import * as Y from "yjs";
import { lazy } from "../workload.ts";
import type { Library } from "./board.ts";

const shapesOf = (doc: Y.Doc) => doc.getMap<Y.Map<number>>("shapes");

/** A map for each shape, so that two writers can change different fields of it. */
export const yjs: Library = (entries) => () => {
  const doc = new Y.Doc();
  const shapes = shapesOf(doc);
  doc.transact(() => {
    for (const [id, shape] of entries) shapes.set(id, new Y.Map<number>(Object.entries(shape)));
  });
  const manager = new Y.UndoManager(shapes, { captureTimeout: Infinity });
  let reported = 0;
  shapes.observeDeep((events) => reported += events.length);

  function move(id: string): void {
    const shape = shapes.get(id)!;
    shape.set("x", shape.get("x")! + 1);
  }
  const otherWriter = lazy(() => {
    const copy = new Y.Doc();
    Y.applyUpdate(copy, Y.encodeStateAsUpdate(doc));
    return copy;
  });
  return {
    read: (id, field) => shapes.get(id)!.get(field)!,
    move(id) {
      move(id);
      manager.stopCapturing();
    },
    drag(ids, frames) {
      for (let frame = 0; frame < frames; frame++) doc.transact(() => ids.forEach(move));
      manager.stopCapturing();
    },
    undo: () => manager.undo(),
    clear: () => manager.clear(),
    reported: () => reported,
    inbox(moves) {
      const updates: Uint8Array[] = [];
      const collect = (update: Uint8Array) => updates.push(update);
      otherWriter().on("update", collect);
      for (const { id, y } of moves) shapesOf(otherWriter()).get(id)!.set("y", y);
      otherWriter().off("update", collect);
      return () => updates.forEach((update) => Y.applyUpdate(doc, update, "remote"));
    },
  };
};
