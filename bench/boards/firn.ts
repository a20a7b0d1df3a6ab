import { diff, History, IdMap } from "@firn/collections";
import { moved } from "../shapes.ts";
import { jsonInbox, type Library } from "./board.ts";

/** Firn as the README teaches it. If it `reports`, a subscriber diffs every change. */
export const firn = ({ reports }: { reports: boolean }): Library => (entries) => () => {
  const history = new History({ shapes: IdMap.from(entries) });
  let reported = 0;
  if (reports) history.subscribe((present, previous) => reported += diff(previous, present).length);
  return {
    read: (id, field) => history.present.shapes.get(id)![field],
    move: (id) => history.edit((doc) => doc.shapes.update(id, moved)),
    drag(ids, frames) {
      history.begin();
      for (let frame = 0; frame < frames; frame++) {
        history.edit(({ shapes }) => ids.forEach((id) => shapes.update(id, moved)));
      }
      history.commit();
    },
    undo: () => history.undo(),
    clear: () => history.clear(),
    reported: reports ? () => reported : undefined,
    inbox: jsonInbox(({ id, y }) =>
      history.edit((doc) => doc.shapes.update(id, (old) => ({ ...old, y })), { undoable: false })
    ),
  };
};
