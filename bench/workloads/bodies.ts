/** Entities stored flat, as a simulation keeps them. */
import { Arena, f32, type Infer, type Key, SlotMap, struct } from "@firn/collections";
import { type MemoryWorkload, randomIndexes, type TimeWorkload } from "../workload.ts";

const layout = struct({ x: f32, y: f32, vx: f32, vy: f32 });
type Body = Infer<typeof layout>;

const BODIES = 200_000;
const LIVE = 100_000;
const bodyOf = (n: number): Body => ({ x: n + 0.5, y: 0.5, vx: 1.5, vy: 2.5 });

const buildBodies = (count: number) =>
  SlotMap.empty({ layout }).edit((bodies) => {
    for (let n = 0; n < count; n++) bodies.insert(bodyOf(n));
  });

/** Among 100,000 live entries, deletes `batch` random ones and then inserts as many, over and over. */
function churn(batch: number): TimeWorkload {
  const victims = () => {
    const offsets = randomIndexes(LIVE / batch, LIVE);
    // A stride that is prime to the size picks distinct entries within a batch.
    return Int32Array.from({ length: LIVE }, (_, i) => (offsets[i / batch | 0] + i * 7919) % LIVE);
  };
  const value = {};
  const onFirn = (empty: () => SlotMap<object> | Arena<object>) => () => {
    const at = victims();
    const [start, keys] = empty().insertAll(Array.from(at, () => value)) as [Arena<object>, Key[]];
    const map = start.transient();
    return {
      run() {
        for (let first = 0; first < LIVE; first += batch) {
          for (let i = first; i < first + batch; i++) map.delete(keys[at[i]]);
          for (let i = first; i < first + batch; i++) keys[at[i]] = map.insert(value);
        }
        return map.size;
      },
    };
  };
  return {
    name: `100k entries: transient delete and insert, ${batch} at a time`,
    operations: LIVE,
    expected: LIVE,
    targets: { Map: 1 / 2 },
    contenders: {
      "Firn": onFirn(SlotMap.empty),
      "Firn Arena": onFirn(Arena.empty),
      "Map"() {
        const at = victims();
        const ids = Array.from(at, (_, id) => id);
        const map = new Map(ids.map((id) => [id, value]));
        let nextId = LIVE;
        return {
          run() {
            for (let first = 0; first < LIVE; first += batch) {
              for (let i = first; i < first + batch; i++) map.delete(ids[at[i]]);
              for (let i = first; i < first + batch; i++) map.set(ids[at[i]] = nextId++, value);
            }
            return map.size;
          },
        };
      },
    },
  };
}

export const time: TimeWorkload[] = [
  {
    name: "200k bodies: a frame of updateColumns, per body",
    operations: BODIES,
    expected: BODIES + 1,
    targets: { "typed arrays": 1 / 3 },
    contenders: {
      "Firn"() {
        const start = buildBodies(BODIES);
        const last = start.keyAtSlot(BODIES - 1)!;
        return {
          run: () =>
            start.edit((bodies) =>
              bodies.updateColumns(["x", "y", "vx", "vy"], ({ x, y, vx, vy }, length) => {
                for (let i = 0; i < length; i++) {
                  x[i] += vx[i];
                  y[i] += vy[i];
                }
              })
            ).getField(last, "x"),
        };
      },
      "typed arrays"() {
        const start = (["x", "y", "vx", "vy"] as const)
          .map((name) => Float32Array.from({ length: BODIES }, (_, n) => bodyOf(n)[name]));
        return {
          run() {
            const [x, y, vx, vy] = start.map((column) => column.slice());
            for (let i = 0; i < BODIES; i++) {
              x[i] += vx[i];
              y[i] += vy[i];
            }
            return x[BODIES - 1];
          },
        };
      },
    },
  },
  churn(1),
  churn(1000),
];

export const memory: MemoryWorkload[] = [{
  name: "100k bodies of four f32: bytes per body",
  count: LIVE,
  maxBytes: 40,
  contenders: {
    "Firn": () => () => buildBodies(LIVE),
    "Map of objects": () => () => new Map(Array.from({ length: LIVE }, (_, n) => [n, bodyOf(n)])),
  },
}];
