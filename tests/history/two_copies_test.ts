import { assertEquals, assertThrows } from "@std/assert";
import { it } from "@std/testing/bdd";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { History } from "@firn/collections";

async function importSecondCopy() {
  const folder = mkdtempSync(join(tmpdir(), "firn-"));
  try {
    for (const name of ["mod.ts", "src"]) {
      const source = fileURLToPath(new URL(`../../${name}`, import.meta.url));
      cpSync(source, join(folder, name), { recursive: true });
    }
    return await import(pathToFileURL(join(folder, "mod.ts")).href);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

it("a history edits the collections of another copy of Firn, and refuses its timelines", async () => {
  const other = await importSecondCopy();
  const history = new History({ items: other.Vector.from([1]) });
  history.edit((doc) => doc.items.push(2));
  let leaked;
  assertThrows(() => history.edit((doc) => (leaked = doc.items).set(9, 0)), RangeError);
  assertThrows(() => leaked.size, other.TransientClosedError);
  assertEquals(history.steps().map(({ state }) => state.items.toArray()), [[1], [1, 2]]);

  assertThrows(() => history.push([other.Vector.empty().transient()]), TypeError, "transient");
  assertThrows(() => history.reset(other.Timeline.from(0)), TypeError, "another copy");
  assertThrows(() => history.reset(new other.History(0)), TypeError, "another copy");
});
