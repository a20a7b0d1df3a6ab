// Uses the main entry point and nothing else.
import { History, Vector } from "@firn/collections";

const history = new History(Vector.from(["first"]));
history.push(history.present.set(0, "second"));
history.undo();
console.log(history.present.get(0));
