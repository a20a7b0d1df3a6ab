import { produce as immerProduce } from "immer";
import { History, type Key, type SlotMap, Timeline, Vector } from "@firn/collections";
import {
  applyPatches,
  produce,
  produceStep,
  produceWithPatches,
  updater,
} from "@firn/collections/immer";

interface Layer {
  readonly name: string;
  readonly items: Vector<number>;
}
interface Doc {
  readonly layers: readonly Layer[];
  readonly page: { readonly shapes: SlotMap<Layer> };
}
declare const doc: Doc;
declare function doubled(items: Vector<number>): Vector<number>;

export const next: Doc = produce(doc, (draft) => {
  draft.layers[0].name = "Ink";
  draft.layers[0].items.push(1);
  draft.layers.push({ name: "", items: Vector.empty<number>().transient() });
  const key = draft.page.shapes.insert(doc.layers[0]);
  draft.page.shapes.insert(draft.layers[0]);
  draft.page.shapes.update(key, updater((layer) => layer.items.push(2)));
  // @ts-expect-error: a stored value is not a draft.
  draft.page.shapes.getOrThrow(key).items.push(2);
  // @ts-expect-error: the item has the wrong type.
  draft.layers[0].items.push("1");
});
// @ts-expect-error: a key is not a state.
produce(doc, (draft) => draft.page.shapes.insert(doc.layers[0]));

export const key: Key = produceStep(new History(doc), (d) => d.page.shapes.insert(doc.layers[0]));
export const patched: Doc = applyPatches(doc, produceWithPatches(doc, () => {})[1]);

// In Immer's own recipes, collections and timelines keep their types.
immerProduce({ doc, timeline: Timeline.from(doc.page) }, (draft) => {
  draft.doc.layers[0].items = doubled(draft.doc.layers[0].items);
  const timeline: Timeline<Doc["page"]> = draft.timeline;
  draft.timeline = timeline.undo();
});
