/** Checked by the compiler, never run. */
import {
  Arena,
  type Index,
  type Key,
  keyFrom,
  SecondaryMap,
  Slab,
  SlotMap,
  Vector,
} from "@firn/collections";
import { typeOf } from "./exactly.ts";

type NodeId = Index<"node">;
type ShapeKey = Key<"shape">;
declare const node: NodeId;
declare const edge: Index<"edge">;
declare const shape: ShapeKey;
declare const layer: Key<"layer">;

const nodes = Vector.empty<string, NodeId>();
typeOf(nodes.nextKey()).is<NodeId>(true);
typeOf(nodes.findLastIndex(Boolean)).is<NodeId | undefined>(true);
typeOf(nodes.binarySearch("a").index).is<NodeId>(true);
typeOf([...nodes.entries()]).is<[NodeId, string][]>(true);
typeOf(nodes.slice(1).map((name) => name.length)).is<Vector<number, NodeId>>(true);
nodes.set(node, "a").swap(node, node).fill("b", { start: node });
// @ts-expect-error An edge is not a node.
nodes.get(edge);
// @ts-expect-error Nor is a bare number.
nodes.set(0, "a");
// @ts-expect-error Nor is a key of the same name.
nodes.has(0 as Key<"node">);
// @ts-expect-error A transient keeps the brand.
nodes.edit((t) => t.delete(edge));
// @ts-expect-error A range keeps the brand.
nodes.fill("a", { end: edge });
// @ts-expect-error The brand cannot be dropped by assignment to another.
export const edges: Vector<string, Index<"edge">> = nodes;

const shapes = SlotMap.empty<string, ShapeKey>();
typeOf(shapes.insert("a")).is<[SlotMap<string, ShapeKey>, ShapeKey]>(true);
typeOf(shapes.transient().insertHandle("a", 1).key).is<ShapeKey>(true);
typeOf(shapes.map((name) => name.length)).is<SlotMap<number, ShapeKey>>(true);
shapes.updateMany([shape, keyFrom<ShapeKey>(0, 1)], ([a, b]) => [b, a]);
// @ts-expect-error Two keys need two values.
shapes.updateMany([shape, shape], ([a]) => [a]);
// @ts-expect-error A layer is not a shape.
shapes.get(layer);
// @ts-expect-error A transient keeps the brand.
shapes.edit((t) => t.insertAt(layer, "a"));
// @ts-expect-error Even without a name, a key is not a bare number.
SlotMap.empty<string>().get(1);
// @ts-expect-error A layer is not a shape.
Arena.empty<string, ShapeKey>().invalidate(layer);
// @ts-expect-error A layer is not a shape.
SecondaryMap.empty<string, ShapeKey>().set(layer, "a");
// @ts-expect-error A slab can have a brand too.
Slab.empty<string, ShapeKey>().take(0);

typeOf(Slab.from([[2, "a"]])).is<Slab<string, number>>(true);
typeOf(Arena.from([[134217728, "a"]])).is<Arena<string, number>>(true);
typeOf(SecondaryMap.from([[2, "a"]])).is<SecondaryMap<string, number>>(true);
typeOf(SecondaryMap.from(shapes)).is<SecondaryMap<string, ShapeKey>>(true);
typeOf(SlotMap.from([[shape, "a"]])).is<SlotMap<string, ShapeKey>>(true);
export const copy = <K extends number>(map: Arena<string, K>): Arena<string, K> => Arena.from(map);
export const none: SlotMap<string, ShapeKey> = SlotMap.from([]);
// @ts-expect-error A key is a number.
Slab.from([["2", "a"]]);
