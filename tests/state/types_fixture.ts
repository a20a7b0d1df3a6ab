import {
  apply,
  diff,
  edit,
  History,
  invert,
  type Key,
  type RampTable,
  type ReadonlyVector,
  type SlotMap,
  type SortedMap,
  Timeline,
  type TransientSlotMap,
  type TransientVector,
  Vector,
} from "@firn/collections";

type ShapeKey = Key<"shape">;
interface Shape {
  x: number;
  tags: string[];
  points: Vector<number>;
}
interface Doc {
  readonly shapes: SlotMap<Shape, ShapeKey>;
  order: Vector<ShapeKey>;
  optional?: Vector<string>;
  title: string;
  saved: Date;
  page: { items: Vector<number>; margins: number[]; notes: Map<string, Vector<number>> };
}
declare const doc: Doc;
declare const shape: Shape;
declare function tidy(shapes: TransientSlotMap<Shape, ShapeKey>): void;
declare function sum(items: ReadonlyVector<number>): number;

const history = new History<Doc, { caret: number }>(doc, { untracked: ["title"] });
export const key: ShapeKey = history.edit((draft) => {
  const key = draft.shapes.insert(shape);
  draft.order.push(key);
  draft.optional?.push("a");
  draft.title = "Plan";
  draft.saved = new Date();
  draft.shapes = doc.shapes.transient();
  draft.order = draft.order.filter((other) => other !== key).transient();
  draft.page = { ...draft.page, items: doc.page.items.push(1) };
  draft.shapes.set(key, { ...draft.shapes.getOrThrow(key), x: 1 });
  draft.shapes.update(key, (old) => ({ ...old, points: old.points.push(1) }));
  tidy(draft.shapes);
  sum(draft.page.items);
  for (const item of draft.page.items) item.toFixed();

  // @ts-expect-error: the write would be lost.
  draft.page.items.push(1);
  // @ts-expect-error: the write would be lost.
  draft.page.items.edit(() => {});
  // @ts-expect-error: the write would be lost.
  draft.page.notes.get("a")!.set(0, 1);
  // @ts-expect-error: the write would be lost.
  draft.shapes.get(key)!.points.push(1);
  // @ts-expect-error: the write would change every version.
  draft.shapes.getOrThrow(key).x = 1;
  // @ts-expect-error: the write would change every version.
  draft.page.margins.push(1);
  // @ts-expect-error: the write would change every version.
  draft.page.items = doc.page.items;
  // @ts-expect-error: a bare number is no key.
  draft.order.push(1);
  return key;
}, { meta: { caret: 1 } });

// @ts-expect-error: the data has the wrong type.
history.push(doc, { meta: "caret" });
// @ts-expect-error: there is no such field.
new History(doc, { untracked: ["titel"] });
export const caret: number | undefined = history.peekUndo()?.meta?.caret;

export const items: Vector<number> = edit(Vector.from([1]), (draft) => draft.push(2));
export const list: number[] = edit([1], (draft) => draft.push(2));
export const timeline: Timeline<number> = Timeline.from(0).push(1);
new History("").push("a");

for (const change of invert(diff(doc, doc))) {
  if (change.field === "shapes" && change.type === "insert") change.after.x.toFixed();
  if (change.field === "order") change.inserted satisfies readonly ShapeKey[];
  if (!change.field && change.key === "title" && change.type === "update") change.after.trim();
}
export const same: Doc = apply(doc, invert(diff(doc, doc)));
export const splices: Vector<number> = items.apply(invert(diff(items, items)));

interface Tables {
  rows: RampTable<number>;
  names: SortedMap<Shape, string>;
}
declare const tables: Tables;
edit({ ...tables, nested: tables }, (draft) => {
  draft.rows.push(draft.nested.rows.getOrThrow(0));
  draft.names.set("a", shape);
  // @ts-expect-error: the write would be lost.
  draft.nested.rows.push([1]);
  // @ts-expect-error: the write would be lost.
  draft.nested.names.delete("a");
});

// A field is still its transient to generic code, and to code that takes it out and puts it back.
declare function last<T>(items: TransientVector<T>): T;
export function append<T>(state: { items: Vector<T>; tags: Vector<string> }, item: T) {
  return edit(state, (draft) => {
    draft.items.push(item);
    let tags = draft.tags;
    last(tags).trim();
    const either = item ? tags : state.tags;
    if ("transient" in either) either.transient();
    tags = state.tags.transient();
    draft.tags = tags satisfies TransientVector<string>;
  });
}
