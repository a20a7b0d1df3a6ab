/** A text editor's history: one undo step for each transaction of a recorded session. */
import { History, Vector } from "@firn/collections";
import { type Recording, RecordingError } from "./recording.ts";
import { check, count, exhaust, show, showTime, startWeighing } from "./report.ts";

export async function replay({ startContent, endContent, txns }: Recording): Promise<void> {
  show("Loaded", count(txns.length, "transactions"));
  const showMemory = await startWeighing();
  const start = performance.now();

  // A string is an iterable of code points, which is what the positions count.
  const history = new History(Vector.from(startContent));
  for (const { patches } of txns) {
    let text = history.present;
    for (const [position, deleted, inserted] of patches) {
      text = text.splice(position, deleted, inserted);
    }
    history.push(text);
  }

  const elapsed = performance.now() - start;
  if (history.present.join("") !== endContent) {
    throw new RecordingError("its patches do not lead to its endContent");
  }
  showTime("Edit", history.undoCount, elapsed);
  const idle = txns.length - history.undoCount;
  if (idle > 0) show("", `${count(idle, "more")} changed nothing, and so made no step`);
  await showMemory(history.undoCount);

  exhaust("Undo", history.undo);
  check("the text is the recorded start", history.present.join("") === startContent);
  exhaust("Redo", history.redo);
  const length = count(history.present.size, "characters");
  check(`the text is the recorded end, ${length}`, history.present.join("") === endContent);
}
