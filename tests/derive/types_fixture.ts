// Only type-checked.
import { f32, History, IdMap, type Key, SlotMap, SortedSet, Vector } from "@firn/collections";
import type { Arena, Index, SecondaryMap, Slab, SortedMap } from "@firn/collections";
import { filtered, grouped, mapped, reduced, sorted } from "@firn/collections/derive";
import { typeOf } from "../types/exactly.ts";

type Shape = { x: number; w: number; z: number; hidden: boolean; parent: string };
type ShapeKey = Key<"shape">;
const history = new History({ shapes: IdMap.empty<Shape>() });
const { shapes } = history.present;
const slots = SlotMap.empty<Shape, ShapeKey>();

{
  // With no annotation at all.
  const upgraded = mapped((shape, key) => ({ ...shape, locked: false, key }));
  const visible = filtered((shape, _key) => !shape.hidden);
  const byDepth = sorted((shape, _key) => shape.z);
  const children = grouped((shape, _key) => [shape.parent], { order: (shape) => shape.z });
  const right = reduced({
    initial: -Infinity,
    map: (shape) => shape.x + shape.w,
    combine: Math.max,
  });

  typeOf(children(visible(history.present.shapes)).get("page:1")).is<Vector<string> | undefined>(
    true,
  );
  upgraded(shapes) satisfies IdMap<Shape & { locked: boolean }>;
  history.timeline.migrate((old) => ({ shapes: upgraded(old.shapes) })).present.shapes.get("a");
  typeOf(visible(slots)).is<SlotMap<Shape, ShapeKey>>(true);
  typeOf(byDepth(slots)).is<Vector<ShapeKey>>(true);
  typeOf(right(shapes)).is<number>(true);
}

const widths = mapped((shape: Shape) => shape.w, { layout: f32 });
typeOf(widths(shapes)).is<IdMap<number>>(true);
typeOf(widths(slots)).is<SlotMap<number, ShapeKey>>(true);
typeOf(widths({} as Arena<Shape, ShapeKey>)).is<Arena<number, ShapeKey>>(true);
typeOf(widths({} as Slab<Shape>)).is<Slab<number>>(true);
typeOf(widths({} as SecondaryMap<Shape, ShapeKey>)).is<SecondaryMap<number, ShapeKey>>(true);
typeOf(widths({} as SortedMap<Shape, number>)).is<SortedMap<number, number>>(true);
typeOf(widths({} as Vector<Shape, Index<"row">>)).is<Vector<number, Index<"row">>>(true);
// @ts-expect-error: other values
widths(IdMap.empty<string>());
// @ts-expect-error: a transient
widths(shapes.transient());
// @ts-expect-error: a set has no values to replace
mapped((id: string) => id)(SortedSet.empty());
// @ts-expect-error: other keys
mapped((_: Shape, id: string) => id)(slots);

const texts = filtered((value: string | number) => typeof value === "string");
typeOf(texts(IdMap.empty<string | number>())).is<IdMap<string>>(true);
typeOf(texts(SortedSet.empty<string | number>())).is<SortedSet<string>>(true);
typeOf(filtered((shape: { x: number }) => shape.x > 0)(shapes)).is<IdMap<Shape>>(true);
// @ts-expect-error: a vector has no keys to keep
texts(Vector.from(["a"]));

const rows = grouped((shape: Shape) => [shape.x], { order: (shape) => shape.z });
typeOf(rows(slots)).is<SortedMap<Vector<ShapeKey>, number>>(true);
// @ts-expect-error: a name, and not a list of them
grouped((shape: Shape) => shape.parent);
// @ts-expect-error: no such field
grouped((shape: Shape) => [shape.parent], { order: (shape) => shape.depth });
// @ts-expect-error: a boolean has no order
sorted((shape: Shape) => shape.hidden);

const sum = reduced({ initial: 0, map: (width: number) => width, combine: (a, b) => a + b });
typeOf(sum(widths(shapes))).is<number>(true);
// @ts-expect-error: other values
sum(shapes);
const all = reduced({
  initial: [],
  map: (shape: Shape) => [shape.x],
  combine: (a, b) => [...a, ...b],
});
typeOf(all(shapes)).is<number[]>(true);
