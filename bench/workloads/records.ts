/** Plain records under string ids, against other persistent maps, which keep an array of versions. */
import * as HashMap from "effect/HashMap";
import { Map as ImmutableMap } from "immutable";
import {
  Arena,
  diff,
  History,
  IdMap,
  keyFrom,
  SecondaryMap,
  Slab,
  SlotMap,
  SortedMap,
} from "@firn/collections";
import { type Shape, SHAPE_COUNT, shapeEntries } from "../shapes.ts";
import { lazy, randomIndexes, type TimeWorkload, type Trial } from "../workload.ts";

const STEPS = 10_000;
const FRAMES = 60;
const SELECTED = 1000;

const entries = lazy(shapeEntries);
const picks = lazy(() => Array.from(randomIndexes(SHAPE_COUNT, SHAPE_COUNT)));
const ids = lazy(() => picks().map((index) => entries()[index][0]));
const selection = lazy(() => [...new Set(ids())].slice(0, SELECTED));
const moved = (shape: Shape): Shape => ({ ...shape, x: shape.x + 1 });

function reading(get: (id: string) => Shape | undefined): Trial {
  const sought = ids();
  return {
    run() {
      let found = 0;
      for (const id of sought) if (get(id)!.w > 0) found++;
      return found;
    },
  };
}

function versions<S>(start: S, count: number, next: (state: S, step: number) => S): Trial {
  return {
    run() {
      const kept = [start];
      for (let step = 0; step < count; step++) kept.push(next(kept[step], step));
      return kept.length - 1;
    },
  };
}

/** A drag in which each frame replaces the last, and which leaves one version to undo to. */
function frames<S>(start: S, next: (state: S) => S): Trial {
  return {
    run() {
      let present = start;
      for (let frame = 0; frame < FRAMES; frame++) present = next(present);
      return present === start ? 0 : 1;
    },
  };
}

function gesture(isDiffed: boolean): Trial {
  const start = { shapes: IdMap.from(entries()) };
  return {
    run() {
      const history = new History(start);
      let changes = 0;
      if (isDiffed) history.subscribe((now, before) => changes += diff(before, now).length);
      history.begin();
      for (let frame = 0; frame < FRAMES; frame++) {
        history.edit(({ shapes }) => selection().forEach((id) => shapes.update(id, moved)));
      }
      history.commit();
      return changes === (isDiffed ? FRAMES * SELECTED : 0) ? history.undoCount : -1;
    },
  };
}

/** One step for each key, by `history.edit` or by `history.push` of the same update. */
function steps(shapes: IdMap<Shape>, keys: string[], way: "edit" | "push"): Trial {
  return {
    run() {
      const history = new History({ shapes, title: "" });
      for (let step = 0; step < STEPS; step++) {
        if (way === "edit") history.edit((doc) => doc.shapes.update(keys[step], moved));
        else {
          const { present } = history;
          history.push({ ...present, shapes: present.shapes.update(keys[step], moved) });
        }
      }
      return history.undoCount;
    },
  };
}

function editAgainstPush(
  type: { name: string; from(entries: never): unknown },
  keyOf: (index: number) => unknown,
): TimeWorkload {
  const trial = (way: "edit" | "push") => () => {
    const shapes = type.from(entries().map(([, shape], index) => [keyOf(index), shape]) as never);
    return steps(shapes as IdMap<Shape>, picks().map(keyOf) as string[], way);
  };
  return {
    name: `100k shapes in ${type.name}: history.edit against history.push`,
    operations: STEPS,
    expected: STEPS,
    contenders: { "Firn": trial("edit"), "Firn, push": trial("push") },
  };
}

export const time: TimeWorkload[] = [
  {
    name: "100k shapes: load into an IdMap",
    operations: 1,
    expected: SHAPE_COUNT,
    contenders: {
      "Firn": () => ({ run: () => IdMap.from(entries()).size }),
      "Immutable.Map": () => ({ run: () => ImmutableMap(entries()).size }),
      "effect": () => ({ run: () => HashMap.size(HashMap.fromIterable(entries())) }),
      "Map": () => ({ run: () => new Map(entries()).size }),
    },
  },
  {
    name: "100k shapes: get by id",
    operations: SHAPE_COUNT,
    expected: SHAPE_COUNT,
    contenders: {
      "Firn"() {
        const map = IdMap.from(entries());
        return reading((id) => map.get(id));
      },
      "Immutable.Map"() {
        const map = ImmutableMap(entries());
        return reading((id) => map.get(id));
      },
      "effect"() {
        const map = HashMap.fromIterable(entries());
        return reading((id) => HashMap.getUnsafe(map, id));
      },
      "Map"() {
        const map = new Map(entries());
        return reading((id) => map.get(id));
      },
    },
  },
  {
    name: "100k shapes: history.edit of one",
    operations: STEPS,
    expected: STEPS,
    contenders: {
      "Firn": () => steps(IdMap.from(entries()), ids(), "edit"),
      "Firn, the map alone as the state"() {
        const [start, keys] = [IdMap.from(entries()), ids()];
        return {
          run() {
            const history = new History(start);
            for (let step = 0; step < STEPS; step++) {
              history.edit((shapes) => shapes.update(keys[step], moved));
            }
            return history.undoCount;
          },
        };
      },
      "Firn, an array of versions": () =>
        versions(IdMap.from(entries()), STEPS, (map, step) => map.update(ids()[step], moved)),
      "Immutable.Map": () =>
        versions(
          ImmutableMap(entries()),
          STEPS,
          (map, step) => map.update(ids()[step], moved as never),
        ),
      "effect": () =>
        versions(
          HashMap.fromIterable(entries()),
          STEPS,
          (map, step) => HashMap.modify(map, ids()[step], moved),
        ),
    },
  },
  {
    name: "100k shapes: 60 frames that move 1,000",
    operations: 1,
    expected: 1,
    contenders: {
      "Firn": () => gesture(false),
      "Immutable.Map": () =>
        frames(
          ImmutableMap(entries()),
          (map) =>
            map.withMutations((open) =>
              selection().forEach((id) => open.update(id, moved as never))
            ),
        ),
      "effect": () =>
        frames(
          HashMap.fromIterable(entries()),
          (map) =>
            HashMap.mutate(map, (open) =>
              selection().forEach((id) => HashMap.modify(open, id, moved))),
        ),
      "Firn, with a subscriber that diffs": () => gesture(true),
    },
  },
  editAgainstPush(IdMap, (index) => entries()[index][0]),
  editAgainstPush(SortedMap, (index) => entries()[index][0]),
  editAgainstPush(Slab, (index) => index),
  ...[Arena, SlotMap, SecondaryMap].map((type) =>
    editAgainstPush(type, (index) => keyFrom(index, 1))
  ),
];
