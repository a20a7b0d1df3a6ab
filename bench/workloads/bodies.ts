/** Entities stored flat, as a simulation keeps them. */
import { f32, type Infer, SlotMap, struct } from "@firn/collections";
import type { MemoryWorkload, TimeWorkload } from "../workload.ts";

const layout = struct({ x: f32, y: f32, vx: f32, vy: f32 });
type Body = Infer<typeof layout>;

const BODIES = 200_000;
const LIVE = 100_000;
const bodyOf = (n: number): Body => ({ x: n + 0.5, y: 0.5, vx: 1.5, vy: 2.5 });

const buildBodies = (count: number) =>
  SlotMap.empty({ layout }).edit((bodies) => {
    for (let n = 0; n < count; n++) bodies.insert(bodyOf(n));
  });

export const time: TimeWorkload[] = [
  {
    name: "200k bodies: a frame of updateColumns, per body",
    operations: BODIES,
    expected: BODIES + 1,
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
        const [x0, y0, vx, vy] = (["x", "y", "vx", "vy"] as const)
          .map((name) => Float32Array.from({ length: BODIES }, (_, n) => bodyOf(n)[name]));
        return {
          run() {
            const [x, y] = [x0.slice(), y0.slice()];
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
];

export const memory: MemoryWorkload[] = [{
  name: "100k bodies of four f32: bytes per body",
  count: LIVE,
  contenders: {
    "Firn": () => () => buildBodies(LIVE),
    "Map of objects": () => () => new Map(Array.from({ length: LIVE }, (_, n) => [n, bodyOf(n)])),
  },
}];
