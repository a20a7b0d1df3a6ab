import {
  type BaseRecord,
  createRecordType,
  type RecordId,
  type RecordsDiff,
  reverseRecordsDiff,
  squashRecordDiffs,
  Store,
  StoreSchema,
} from "@tldraw/store";
import { moved, type Shape } from "../shapes.ts";
import { jsonInbox, type Library } from "./board.ts";

interface ShapeRecord extends BaseRecord<"shape", Id>, Omit<Shape, "id"> {}
type Id = RecordId<ShapeRecord>;
type Diff = RecordsDiff<ShapeRecord>;

/** How tldraw's editor feeds its history. Unlike `listen`, it does not wait for a frame. */
interface Intercepted {
  addHistoryInterceptor(intercept: (entry: { changes: Diff }) => void): unknown;
}

/** tldraw's store, with no validators. Its history is part of its editor, so we log its diffs. */
export const tldraw: Library = (entries) => {
  const schema = StoreSchema.create<ShapeRecord>({
    shape: createRecordType<ShapeRecord>("shape", { scope: "document" }),
  });
  const initialData = Object.fromEntries(
    entries.map(([id, shape]) => [id, { typeName: "shape", ...shape } as ShapeRecord]),
  );
  return () => {
    const store = new Store<ShapeRecord>({ schema, initialData, props: {} });
    const [undos, redos]: Diff[][] = [[], []];
    let latest: Diff;
    let reported = 0;
    (store as unknown as Intercepted).addHistoryInterceptor(({ changes }) => {
      latest = changes;
      reported += Object.keys(changes.updated).length;
    });
    function addStep(step: Diff): void {
      undos.push(step);
      redos.length = 0;
    }
    return {
      read: (id, field) => store.get(id as Id)![field],
      move(id) {
        store.update(id as Id, moved);
        addStep(latest);
      },
      drag(ids, frames) {
        const step = squashRecordDiffs<ShapeRecord>([]);
        for (let frame = 0; frame < frames; frame++) {
          store.put(ids.map((id) => moved(store.get(id as Id)!)));
          squashRecordDiffs([step, latest], { mutateFirstDiff: true });
        }
        addStep(step);
      },
      undo() {
        const step = undos.pop()!;
        store.applyDiff(reverseRecordsDiff(step));
        redos.push(step);
      },
      clear: () => undos.length = redos.length = 0,
      reported: () => reported,
      inbox: jsonInbox(({ id, y }) =>
        store.mergeRemoteChanges(() => store.update(id as Id, (old) => ({ ...old, y })))
      ),
    };
  };
};
