/**
 * 200,000 bodies that spawn, fly and die, with the rollback of a networked game: when a player's
 * input arrives late, go back 8 frames and simulate them again. Run `deno task example:bodies`.
 *
 * The bodies are in an `Arena`, where the same steps give the same keys. So a replay of the inputs
 * reaches the very state of the live run, keys included.
 */
import { Arena, f32, History, type Key, struct, u16 } from "@firn/collections";
import { seeded } from "./support/seeded.ts";

const BODIES = 200_000;
const FRAMES = 120;
const ROLLBACK = 8;
const GRAVITY = 0.05;

const layout = struct({ x: f32, y: f32, vx: f32, vy: f32, life: u16 });
const nothing = Arena.empty({ layout });
type World = typeof nothing;

/** Where the player holds the fountain in a frame. */
type Input = number;

function spawn(world: World, frame: number, fountain: Input): World {
  const below = seeded(frame + 1);
  return world.edit((bodies) => {
    while (bodies.size < BODIES) {
      const [vx, vy] = [below(200) / 100 - 1, below(500) / 100];
      bodies.insert({ x: fountain, y: 0, vx, vy, life: 1 + below(600) });
    }
  });
}

function move(world: World): World {
  return world.edit((bodies) => {
    const dead: Key[] = [];
    bodies.updateColumns(["x", "y", "vx", "vy", "life"], (body, length, keyAt) => {
      const { x, y, vx, vy, life } = body;
      for (let i = 0; i < length; i++) {
        vy[i] = y[i] < 0 ? Math.abs(vy[i]) : vy[i] - GRAVITY;
        x[i] += vx[i];
        y[i] += vy[i];
        if (--life[i] === 0) dead.push(keyAt(i));
      }
    });
    for (const key of dead) bodies.delete(key);
  });
}

function advance(world: World, frame: number, input: Input): World {
  return spawn(move(world), frame, input);
}

// The player moves every 30 frames. We hear of it late, and assume no move until then.
const inputs = Array.from({ length: FRAMES }, (_, frame) => 100 * Math.floor(frame / 30));
const history = new History(nothing, { limit: ROLLBACK });
let [assumed, simulated, rollbacks] = [inputs[0], 0, 0];

function simulate(frame: number): void {
  history.push(advance(history.present, frame, assumed));
  simulated++;
}

const start = performance.now();
for (let frame = 0; frame < FRAMES; frame++) {
  const heard = frame - ROLLBACK;
  if (heard >= 0 && inputs[heard] !== assumed) {
    assumed = inputs[heard];
    for (let step = 0; step < ROLLBACK; step++) history.undo();
    for (let again = heard; again < frame; again++) simulate(again);
    rollbacks++;
  }
  simulate(frame);
}
const each = ((performance.now() - start) / simulated).toFixed(1);
console.log(`${FRAMES} frames and ${rollbacks} rollbacks of ${ROLLBACK}, at ${each} ms a frame`);

const replayed = inputs.reduce((world, input, frame) => advance(world, frame, input), nothing);
if (!replayed.equals(history.present)) throw new Error("The replay went another way");
console.log(`The replay reached the same ${replayed.size.toLocaleString("en")} bodies and keys`);
