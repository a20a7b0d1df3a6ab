/** What `history.edit` costs beside `history.push` of the same update, in each keyed collection. */
import {
  Arena,
  History,
  IdMap,
  keyFrom,
  SecondaryMap,
  Slab,
  SlotMap,
  SortedMap,
} from "@firn/collections";
import { moved, type Shape, SHAPE_COUNT, shapeEntries } from "../shapes.ts";
import { lazy, randomIndexes, type TimeWorkload, type Trial } from "../workload.ts";

const STEPS = 10_000;

const entries = lazy(shapeEntries);
const picks = lazy(() => Array.from(randomIndexes(SHAPE_COUNT, SHAPE_COUNT)));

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
    name: `${type.name} of 100k shapes: one update`,
    operations: STEPS,
    expected: STEPS,
    contenders: { "history.edit": trial("edit"), "history.push": trial("push") },
  };
}

export const time: TimeWorkload[] = [
  editAgainstPush(IdMap, (index) => entries()[index][0]),
  editAgainstPush(SortedMap, (index) => entries()[index][0]),
  editAgainstPush(Slab, (index) => index),
  ...[Arena, SlotMap, SecondaryMap].map((type) =>
    editAgainstPush(type, (index) => keyFrom(index, 1))
  ),
];
