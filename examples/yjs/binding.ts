import * as Y from "yjs";
import { History, type HistoryOptions, IdMap, type JsonObject } from "@firn/collections";

/** In Yjs each shape is a map of its own, so that two users can change different fields of it. */
export type YShapes = Y.Map<Y.Map<unknown>>;

export interface Binding<Shape> {
  readonly history: History<{ shapes: IdMap<Shape> }>;
  unbind(): void;
}

/**
 * A history that starts from the shapes in `yShapes` and stays equal to them. Its edits, undos and
 * redos are written to Yjs, and whatever else changes `yShapes` comes in as an outside change.
 */
export function bind<Shape extends JsonObject>(
  yShapes: YShapes,
  options?: HistoryOptions<{ shapes: IdMap<Shape> }>,
): Binding<Shape> {
  const yDoc = yShapes.doc;
  if (yDoc === null) throw new TypeError("Cannot bind a Y.Map that is in no Y.Doc");

  const read = (shapes: IdMap<Shape>, ids: Iterable<string>) =>
    shapes.edit((draft) => {
      for (const id of ids) {
        const yShape = yShapes.get(id);
        // `toJSON` would lose a field named `__proto__`.
        if (yShape instanceof Y.Map) draft.set(id, Object.fromEntries(yShape) as Shape);
        else draft.delete(id);
      }
    });
  const history = new History({ shapes: read(IdMap.empty(), yShapes.keys()) }, options);

  const unsubscribe = history.subscribe((present, previous, { cause }) => {
    if (cause === "outside" || present.shapes === previous.shapes) return;
    // The history is the transaction's origin, by which `receive` knows to skip it.
    yDoc.transact(() => write(yShapes, previous.shapes, present.shapes), history);
  });

  const receive: Parameters<YShapes["observeDeep"]>[0] = (events, { origin }) => {
    if (origin === history) return;
    // An event is either about which shapes there are, or about the inside of one.
    const ids = events.flatMap((event) =>
      event.target === yShapes ? [...event.keys.keys()] : [String(event.path[0])]
    );
    const { present } = history;
    history.push({ ...present, shapes: read(present.shapes, ids) }, { undoable: false });
  };
  yShapes.observeDeep(receive);

  return {
    history,
    unbind(): void {
      unsubscribe();
      yShapes.unobserveDeep(receive);
    },
  };
}

function write<Shape extends JsonObject>(
  yShapes: YShapes,
  before: IdMap<Shape>,
  after: IdMap<Shape>,
): void {
  for (const change of before.diff(after)) {
    if (change.type === "delete") yShapes.delete(change.key);
    else if (change.type === "insert") {
      yShapes.set(change.key, new Y.Map(Object.entries(change.after)));
    } else {
      // An edit made inside a transaction or an observer can come before the news of a deletion.
      const yShape = yShapes.get(change.key);
      if (yShape instanceof Y.Map) writeFields(yShape, change.before, change.after);
    }
  }
}

function writeFields(yShape: Y.Map<unknown>, before: JsonObject, after: JsonObject): void {
  for (const name of Object.keys(before)) {
    if (!Object.hasOwn(after, name)) yShape.delete(name);
  }
  for (const [name, value] of Object.entries(after)) {
    if (!Object.is(value, before[name])) yShape.set(name, value);
  }
}
