import { createCheckpoints } from "tinybase/checkpoints";
import { createStore } from "tinybase/store";
import { jsonInbox, type Library } from "./board.ts";

/** A table of shapes, with a checkpoint for each step. */
export const tinybase: Library = (entries) => {
  const table = Object.fromEntries(entries.map(([id, shape]) => [id, { ...shape }]));
  return () => {
    const store = createStore().setTable("shapes", table);
    const checkpoints = createCheckpoints(store).setSize(Infinity);
    let reported = 0;
    store.addRowListener("shapes", null, () => reported++);
    const move = (id: string) => store.setCell("shapes", id, "x", (x) => x as number + 1);
    return {
      read: (id, field) => store.getCell("shapes", id, field) as number,
      move(id) {
        move(id);
        checkpoints.addCheckpoint();
      },
      drag(ids, frames) {
        for (let frame = 0; frame < frames; frame++) store.transaction(() => ids.forEach(move));
        checkpoints.addCheckpoint();
      },
      undo: () => checkpoints.goBackward(),
      clear: () => checkpoints.clear(),
      reported: () => reported,
      // Checkpoints cannot leave a change out, so this is a plain write, which undo would take back.
      inbox: jsonInbox(({ id, y }) => store.setCell("shapes", id, "y", y)),
    };
  };
};
