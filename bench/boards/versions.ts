/** Persistent maps, whose history is an array of versions. It has no place for an outside change. */
import * as HashMap from "effect/HashMap";
import { Map as ImmutableMap } from "immutable";
import { moved, type Shape } from "../shapes.ts";
import type { Library } from "./board.ts";

interface PersistentMap<M> {
  from(entries: [string, Shape][]): M;
  get(map: M, id: string): Shape;
  move(map: M, id: string): M;
  moveAll(map: M, ids: readonly string[]): M;
}

function withVersions<M>({ from, get, move, moveAll }: PersistentMap<M>): Library {
  return (entries) => () => {
    const [past, future]: M[][] = [[], []];
    let present = from(entries);
    function addStep(): void {
      past.push(present);
      if (future.length > 0) future.length = 0;
    }
    return {
      read: (id, field) => get(present, id)[field],
      move(id) {
        addStep();
        present = move(present, id);
      },
      drag(ids, frames) {
        addStep();
        for (let frame = 0; frame < frames; frame++) present = moveAll(present, ids);
      },
      undo() {
        future.push(present);
        present = past.pop()!;
      },
      clear: () => past.length = future.length = 0,
    };
  };
}

export const effect = withVersions<HashMap.HashMap<string, Shape>>({
  from: HashMap.fromIterable,
  get: (map, id) => HashMap.getUnsafe(map, id),
  move: (map, id) => HashMap.modify(map, id, moved),
  moveAll: (map, ids) =>
    HashMap.mutate(map, (open) => ids.forEach((id) => HashMap.modify(open, id, moved))),
});

export const immutable = withVersions<ImmutableMap<string, Shape>>({
  from: (entries) => ImmutableMap(entries),
  get: (map, id) => map.get(id)!,
  move: (map, id) => map.update(id, moved as never),
  moveAll: (map, ids) =>
    map.withMutations((open) => ids.forEach((id) => open.update(id, moved as never))),
});
