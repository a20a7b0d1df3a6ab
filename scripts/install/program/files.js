// Autosaves to a file, and prints the states that a second history finds there.
import { History } from "@firn/collections";
import { autosave, fileStorage } from "@firn/collections/autosave";

const [history, reopened] = [new History("a"), new History("")];
const saver = await autosave(history, fileStorage("plan.firn"));
history.push("ab");
await saver.close();
await autosave(reopened, fileStorage("plan.firn"));
console.log(reopened.steps().map(({ state }) => state).join());
