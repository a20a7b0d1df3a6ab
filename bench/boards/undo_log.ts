import { moved, type Shape } from "../shapes.ts";
import { jsonInbox, type Library } from "./board.ts";

/**
 * The limit: a `Map` that is changed in place, and a log of the shapes that each step replaced.
 * It has no old versions to read, and its undo overwrites an outside change to the same shape.
 */
export const undoLog: Library = (entries) => () => {
  const shapes = new Map(entries);
  const [undos, redos]: Shape[][][] = [[], []];
  let reported = 0;

  /** Writes a shape, and returns the one that it replaces. */
  function write(id: string, change: (old: Shape) => Shape): Shape {
    const old = shapes.get(id)!;
    shapes.set(id, change(old));
    reported++;
    return old;
  }
  function addStep(replaced: Shape[]): void {
    undos.push(replaced);
    if (redos.length > 0) redos.length = 0;
  }
  return {
    read: (id, field) => shapes.get(id)![field],
    move: (id) => addStep([write(id, moved)]),
    drag(ids, frames) {
      addStep(ids.map((id) => shapes.get(id)!));
      for (let frame = 0; frame < frames; frame++) for (const id of ids) write(id, moved);
    },
    undo: () => redos.push(undos.pop()!.map((shape) => write(shape.id, () => shape))),
    clear: () => undos.length = redos.length = 0,
    reported: () => reported,
    inbox: jsonInbox(({ id, y }) => write(id, (old) => ({ ...old, y }))),
  };
};
