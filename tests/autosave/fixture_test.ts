import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import { summarize } from "../codec/support.ts";
import { changes, Colour, firstHistory, options } from "./fixtures/log_1.ts";
import { readLog } from "./independent_reader.ts";
import { assertSameHistory, reopen } from "./support.ts";

const bytes = readFileSync(new URL("./fixtures/log_1.firn", import.meta.url));

describe("the fixture of log format 1", () => {
  it("opens as the history that wrote it", async () => {
    const expected = firstHistory();
    for (const change of changes) change(expected);
    const loaded = await reopen(bytes, options);
    assertSameHistory(loaded, expected);
    const { record } = loaded.present;
    assertStrictEquals(record.a, record.c);
    assert(record.fill instanceof Colour);
    const [key, expectedKey] = [loaded, expected].map((h) => h.edit((doc) => doc.slots.insert(0)));
    assertEquals(key, expectedKey);
  });

  it("says the same to a reader that follows the docs", () => {
    const expected = firstHistory();
    for (const change of changes) change(expected);
    const { version, versions, steps, present, current } = readLog(bytes);
    const contents = (state) => summarize({ ...state, record: { ...state.record, fill: 0 } });
    const summary = ({ id, label, state }) => [id, label, contents(state)];
    assertEquals(steps.map(summary), expected.steps().map(summary));
    const [branch] = expected.branches();
    assertEquals(
      branch.steps.map(({ id }) => summary(versions.get(id))),
      branch.steps.map(summary),
    );
    assertEquals(contents(present), contents(expected.present));
    assertEquals([version, current], [options.version, expected.peekUndo().id]);
  });

  it("uses every field of a record, and every form of delta", () => {
    const names = "values steps links present first current nextId families start meta branches " +
      "undefined bigint number array whole again at text fields splices moved entries slots parts";
    assertEquals(names.split(" ").filter((name) => !bytes.includes(`"${name}"`)), []);
  });
});
