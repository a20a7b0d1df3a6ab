/** A process for `process_test.ts`. Usage: `writer.ts JOB PATH [NAME]`. */
import { writeSync } from "node:fs";
import process from "node:process";
import { History, merge, Vector } from "@firn/collections";
import { autosave, ConflictError, fileStorage } from "@firn/collections/autosave";

const [job, path, name] = process.argv.slice(2);
const history = new History({ count: 0, text: "", list: Vector.empty() }, { limit: 2 });
const saver = await autosave(history, fileStorage(path), { onError() {} });
const say = (line) => writeSync(1, `${line}\n`);

/** Large enough that every few steps bring a compaction. */
function step(length = 9000) {
  history.edit((doc) => doc.text = String(++doc.count % 10).repeat(length));
}

const jobs = {
  /** Says each count once it is flushed. */
  async count() {
    while (true) {
      step();
      await saver.flush();
      say(history.present.count);
    }
  },
  /** Waits for the word, and adds 40 items of its own to the list. */
  async share() {
    say("ready");
    await new Promise((resolve) => process.stdin.once("data", resolve));
    let conflicts = 0;
    const recover = (error) => {
      if (!(error instanceof ConflictError)) throw error;
      conflicts++;
      return saver.reconcile(merge).catch(recover);
    };
    for (let i = 0; i < 40; i++) {
      step();
      history.edit((doc) => doc.list.push(`${name}${i}`));
      await saver.flush().catch(recover);
    }
    say(conflicts);
  },
  /** Makes a step that is too large for the file, and then one that is not. */
  async overflow() {
    step(1_000_000);
    await saver.flush().catch((error) => say(error.message));
    history.undo();
    step(1);
    await saver.flush();
  },
};

await jobs[job]();
await saver.close();
process.exit();
