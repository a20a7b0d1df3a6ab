/** Checked by the compiler, never run. */
import { produce } from "immer";
import type {
  Arena,
  Index,
  Key,
  ReadonlyCollection,
  ReadonlySlotMap,
  ReadonlyVector,
  SecondaryMap,
  Slab,
  SlotMap,
  Vector,
} from "@firn/collections";
import { typeOf } from "./exactly.ts";

interface Shape {
  readonly tags: readonly string[];
}
interface State {
  readonly vector: Vector<Shape, Index<"shape">>;
  readonly slab: Slab<Shape>;
  readonly arena: Arena<Shape>;
  readonly map: SlotMap<Shape, Key<"shape">>;
  readonly side: SecondaryMap<Shape>;
}
declare const state: State;
declare const shape: Shape;
declare function revised<Name extends keyof State>(name: Name, value: State[Name]): State[Name];

produce(state, (draft) => {
  draft.vector = revised("vector", draft.vector).push(shape);
  draft.slab = revised("slab", draft.slab);
  draft.arena = revised("arena", draft.arena);
  draft.map = revised("map", draft.map);
  draft.side = revised("side", draft.side);
  [draft.map] = draft.map.insert(shape);
});

const { vector, map } = state;
typeOf(vector.pop()).is<[State["vector"], Shape | undefined]>(true);
typeOf(vector.transient().pop()).is<Shape | undefined>(true);
typeOf(map.transient().insert(shape)).is<Key<"shape">>(true);

export const vectors: ReadonlyVector<Shape, Index<"shape">>[] = [vector, vector.transient()];
export const maps: ReadonlySlotMap<Shape, Key<"shape">>[] = [map, map.transient()];
export const all: ReadonlyCollection<number, Shape>[] = [vector, map, state.slab.transient()];
// @ts-expect-error The reads have no writes.
vectors[0].push(shape);
// @ts-expect-error The reads have no writes.
maps[0].clear();
// @ts-expect-error A transient is not a version.
revised("vector", vector.transient());
// @ts-expect-error An arena is not a slot map.
export const other: SlotMap<Shape> = state.arena;
