/** Two users draw together through Yjs. Run it with `deno task example:yjs`. */
import * as Y from "yjs";
import { bind } from "./binding.ts";

type Shape = { color: string; x: number };

function createUser() {
  const yDoc = new Y.Doc();
  return { yDoc, history: bind<Shape>(yDoc.getMap("shapes")).history };
}

const [left, right] = [createUser(), createUser()];

/** Gives each document what it lacks, as a provider would, and prints what the users see. */
function report(title: string): void {
  for (const [from, to] of [[left.yDoc, right.yDoc], [right.yDoc, left.yDoc]]) {
    Y.applyUpdate(to, Y.encodeStateAsUpdate(from, Y.encodeStateVector(to)));
  }
  console.log(title);
  for (const [name, { history }] of Object.entries({ left, right })) {
    const { color, x } = history.present.shapes.getOrThrow("circle");
    console.log(`  ${name.padEnd(5)}  ${color} circle at ${x}`);
  }
}

left.history.edit((doc) => doc.shapes.set("circle", { color: "red", x: 0 }));
report("Left adds a circle");

left.history.edit((doc) => doc.shapes.update("circle", (shape) => ({ ...shape, x: 20 })));
right.history.edit((doc) => doc.shapes.update("circle", (shape) => ({ ...shape, color: "green" })));
report("Left moves it while right paints it");

left.history.undo();
report("Left undoes the move, and the paint stays");

left.history.redo();
right.history.undo();
report("Left redoes the move while right undoes the paint");
