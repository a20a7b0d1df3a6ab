/** Two users draw together through a server. Run it with `deno task example:sync`. */
import { sorted } from "@firn/collections/derive";
import { Client } from "./client.ts";
import { serve } from "./server.ts";
import type { Shape } from "./shapes.ts";

const server = serve();
const [left, right] = [new Client(), new Client()];
const backToFront = sorted((shape: Shape) => Number(shape.z));

function change({ history }: Client, id: string, fields: Shape): void {
  history.edit((doc) => doc.shapes.set(id, { ...doc.shapes.get(id), ...fields }));
}

async function until(client: Client, isDone: () => boolean): Promise<void> {
  while (!isDone()) await new Promise((go) => client.addEventListener("sync", go, { once: true }));
}

/** Waits until each client has the other's changes, and prints what they see. */
async function report(title: string): Promise<void> {
  for (const client of [left, right]) await until(client, () => client.isAcknowledged);
  const latest = Math.max(left.version, right.version);
  console.log(title);
  for (const [name, client] of Object.entries({ left, right })) {
    await until(client, () => client.version === latest);
    const { shapes } = client.history.present;
    const described = backToFront(shapes).map((id) => {
      const { color, x } = shapes.getOrThrow(id);
      return `${color} ${id} at ${x}`;
    });
    console.log(`  ${name.padEnd(5)}  ${described.toArray().join(", ")}`);
  }
}

left.connect(new WebSocket(server.url));
right.connect(new WebSocket(server.url));
change(left, "circle", { color: "red", x: 0, z: 1 });
change(right, "square", { color: "blue", x: 50, z: 2 });
await report("Each adds a shape");

change(left, "circle", { x: 20 });
change(right, "circle", { color: "green" });
await report("Left moves the circle while right paints it");

left.history.undo();
await report("Left undoes the move, and the paint stays");

right.disconnect();
change(right, "circle", { z: 3 });
change(left, "square", { x: 80 });
right.connect(new WebSocket(server.url));
await report("Right raises the circle offline, left moves the square, and right catches up");

left.disconnect();
right.disconnect();
await server.shutdown();
