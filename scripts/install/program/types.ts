// Only type-checked. A `@ts-expect-error` is itself an error where nothing is wrong.
import * as firn from "@firn/collections";
import { autosave, indexedDBStorage, type Saver } from "@firn/collections/autosave";
import { decode, encode } from "@firn/collections/codec";
import { mapped } from "@firn/collections/derive";
import { produce } from "@firn/collections/immer";
import { SharedStore, WorkerPool } from "@firn/collections/shared";

type ShapeKey = firn.Key<"shape">;
type NodeId = firn.Index<"node">;
declare const layerKey: firn.Key<"layer">;
declare const edgeId: firn.Index<"edge">;

const [shapes, shapeKey] = firn.SlotMap.empty<string, ShapeKey>().insert("circle");
shapes.getOrThrow(shapeKey) satisfies string;
// @ts-expect-error: the key of another collection
shapes.get(layerKey);
// @ts-expect-error: a plain number is not a key
shapes.get(0);

const nodes = firn.Vector.empty<string, NodeId>();
nodes.get(nodes.nextKey()) satisfies string | undefined;
// @ts-expect-error: the index of another vector
nodes.get(edgeId);
// @ts-expect-error: a key is not an index
nodes.get(shapeKey);

const store = SharedStore.create<number, ShapeKey>({ layout: firn.f64 });
store.get(store.insert(1)) satisfies number | undefined;
// @ts-expect-error: the key of another collection
store.get(layerKey);

const pool = WorkerPool.create<{ length(name: string): number }>("file:///rows.js");
pool.map(nodes, "length") satisfies Promise<number[]>;
// @ts-expect-error: the module has no such function
pool.map(nodes, "width");

const history = new firn.History({ shapes });
history.edit((doc) => doc.shapes.insert("square")) satisfies ShapeKey;
decode<typeof history>(encode(history)).present.shapes satisfies typeof shapes;
mapped((name: string) => name.length)(shapes) satisfies firn.SlotMap<number, ShapeKey>;
produce({ layers: [shapes] }, (doc) => {
  doc.layers[0].set(shapeKey, "star");
  // @ts-expect-error: the key of another collection
  doc.layers[0].set(layerKey, "star");
});

// Packed declarations have no private fields, so only public members tell these classes apart.
interface Frozen {
  vector: firn.Vector<number, number>;
  slotMap: firn.SlotMap<number, number>;
  arena: firn.Arena<number, number>;
  slab: firn.Slab<number, number>;
  secondaryMap: firn.SecondaryMap<number, number>;
  sortedMap: firn.SortedMap<number, number>;
  rampTable: firn.RampTable<number>;
  chunked: firn.Chunked<Frozen["vector"]>;
  select: firn.Select<Frozen["vector"]>;
  sparse: firn.Sparse<Frozen["vector"]>;
}
type Phases =
  & Frozen
  & { [Name in keyof Frozen as `transient ${Name}`]: ReturnType<Frozen[Name]["transient"]> };
type Confused = {
  [From in keyof Phases]: {
    [To in Exclude<keyof Phases, From>]: Phases[From] extends Phases[To] ? `${From} passes as ${To}`
      : never;
  }[Exclude<keyof Phases, From>];
}[keyof Phases];
declare const confused: Confused;
confused satisfies never;

export const saver: Promise<Saver<number>> = autosave(new firn.History(0), indexedDBStorage("a"));
