import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { History } from "@firn/collections";
import { autosave, fileStorage } from "@firn/collections/autosave";

it("saves to a file, and leaves nothing beside it", async () => {
  const folder = mkdtempSync(`${tmpdir()}/firn-`);
  const [history, next] = [new History(0), new History(0)];
  const saver = await autosave(history, fileStorage(`${folder}/a`));
  for (let i = 1; i <= 600; i++) await history.push(i);
  await saver.close();
  await (await autosave(next, fileStorage(`${folder}/a`))).close();
  assertEquals([next.present, next.undoCount, readdirSync(folder)], [600, 600, ["a"]]);
  rmSync(folder, { recursive: true });
});
