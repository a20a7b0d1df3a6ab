/** A document of entity objects, under keys that the collection hands out. */
import { produce } from "immer";
import { Map as ImmutableMap } from "immutable";
import { createTravels } from "travels";
import { History, type Key, SlotMap } from "@firn/collections";
import {
  lazy,
  mapValues,
  type MemoryWorkload,
  randomIndexes,
  type TimeWorkload,
} from "../workload.ts";

interface Entity {
  id: number;
  x: number;
  y: number;
  name: string;
}

const SIZE = 100_000;
const STEPS = 10_000;
/** For the peers that copy the whole document at each step. */
const FEW_STEPS = 20;

const entities = lazy(() =>
  Array.from({ length: SIZE }, (_, id): Entity => ({ id, x: 0, y: id % 100, name: `e${id}` }))
);
const picks = lazy(() => randomIndexes(SIZE, SIZE));
const moved = (entity: Entity): Entity => ({ ...entity, x: entity.x + 1 });

const buildSlotMap = () =>
  SlotMap.empty<Entity>().edit((map) => {
    for (const entity of entities()) map.insert(entity);
  });
const buildImmutable = () =>
  ImmutableMap<number, Entity>().withMutations((map) => {
    for (const entity of entities()) map.set(entity.id, entity);
  });
const buildNative = () => {
  const map = new Map<number, Entity>();
  for (const entity of entities()) map.set(entity.id, entity);
  return map;
};
/** An array indexed by id is the quickest collection for the draft libraries to copy. */
const buildArray = () => entities().map((entity) => ({ ...entity }));

function pickedKeys(map: SlotMap<Entity>): Key[] {
  const keys = [...map.keys()];
  return Array.from(picks(), (index) => keys[index]);
}

/** What a run of undoable updates leaves behind, and how many steps that can undo. */
type Undoable = (steps: number) => { kept: unknown; steps: number };

function withVersions<S>(start: S, update: (state: S, step: number) => S): Undoable {
  return (steps) => {
    const versions = [start];
    for (let step = 0; step < steps; step++) {
      const present = versions[versions.length - 1];
      const next = update(present, step);
      if (next !== present) versions.push(next);
    }
    return { kept: versions, steps: versions.length - 1 };
  };
}

const undoables: Record<string, [steps: number, prepare: () => Undoable]> = {
  "Firn, edit of a record": [STEPS, () => {
    const start = { entities: buildSlotMap(), title: "" };
    const keys = pickedKeys(start.entities);
    return (steps) => {
      const history = new History(start);
      for (let step = 0; step < steps; step++) {
        history.edit((doc) => doc.entities.update(keys[step], moved));
      }
      return { kept: history, steps: history.undoCount };
    };
  }],
  "Immutable.Map": [STEPS, () => {
    const ids = picks();
    return withVersions(buildImmutable(), (map, step) => map.update(ids[step], (e) => moved(e!)));
  }],
  "Immer": [
    FEW_STEPS,
    () =>
      withVersions(
        produce(buildArray(), () => {}),
        (list, step) => produce(list, (draft) => void draft[picks()[step]].x++),
      ),
  ],
  "travels": [FEW_STEPS, () => {
    const travels = createTravels(buildArray(), { maxHistory: STEPS });
    return (steps) => {
      const start = travels.getPosition();
      for (let step = 0; step < steps; step++) {
        travels.setState((draft) => void draft[picks()[step]].x++);
      }
      return { kept: travels, steps: travels.getPosition() - start };
    };
  }],
};

function each<R>(make: (steps: number, prepare: () => Undoable) => R): Record<string, R> {
  return mapValues(undoables, (way) => make(...way));
}

export const time: TimeWorkload[] = [
  {
    name: "100k entities: one undoable update",
    operations: STEPS,
    fewer: { "Immer": FEW_STEPS, "travels": FEW_STEPS },
    expected: (steps: number) => steps,
    contenders: each((_, prepare) => () => {
      const update = prepare();
      return { run: (steps: number) => update(steps).steps };
    }),
  },
  {
    name: "100k entities: random get",
    operations: SIZE,
    expected: SIZE,
    contenders: {
      "Firn"() {
        const map = buildSlotMap();
        const keys = pickedKeys(map);
        return {
          run() {
            let found = 0;
            for (let i = 0; i < SIZE; i++) if (map.get(keys[i]) !== undefined) found++;
            return found;
          },
        };
      },
      "Immutable.Map"() {
        const [map, ids] = [buildImmutable(), picks()];
        return {
          run() {
            let found = 0;
            for (let i = 0; i < SIZE; i++) if (map.get(ids[i]) !== undefined) found++;
            return found;
          },
        };
      },
      "Map"() {
        const [map, ids] = [buildNative(), picks()];
        return {
          run() {
            let found = 0;
            for (let i = 0; i < SIZE; i++) if (map.get(ids[i]) !== undefined) found++;
            return found;
          },
        };
      },
    },
  },
];

export const memory: MemoryWorkload[] = [
  {
    name: "100k entities: bytes kept per undo step",
    count: STEPS,
    contenders: each((steps, prepare) => () => {
      const update = prepare();
      // Enough steps, after a few to warm up, that compiled code does not count.
      const count = Math.max(steps, 200);
      update(FEW_STEPS);
      return Object.assign(() => update(count), { count });
    }),
  },
];
