import { assertEquals, assertLess, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { History, IdMap } from "@firn/collections";
import { decode, DecodeError, encode } from "@firn/collections/codec";
import { idTableOf } from "../../src/id_map/reads.ts";
import { range } from "../support/random.ts";
import { forge } from "./support.ts";

const countIndexes = (maps) => new Set(maps.map((map) => idTableOf(map).index)).size;

describe("a saved IdMap", () => {
  it("keeps its order, and ids of any form", () => {
    const ids = ["b", 2, "__proto__", "", "2", -1.5, "\ud800", "a"];
    assertEquals([...decode(encode(IdMap.from(ids.map((id) => [id, 0])))).keys()], ids);
  });

  it("shares one index between versions, in whatever order they were saved", () => {
    const versions = [IdMap.from(range(2000, (n) => [`old${n}`, n]))];
    for (let n = 0; n < 300; n++) {
      versions.push(versions[n - n % 3].delete(`old${n}`).set(`new${n}`, n));
    }
    for (const saved of [versions, versions.toReversed()]) {
      const loaded = decode(encode(saved));
      assertEquals(countIndexes(loaded), 1);
      for (const at of [0, 150, 300]) assertEquals([...loaded[at]], [...saved[at]]);
      // No version sees the ids of another.
      for (const id of ["old7", "new7", "new299"]) {
        assertEquals(loaded.map((map) => map.get(id)), saved.map((map) => map.get(id)));
      }
    }
  });

  it("costs what its steps changed, while ids come and go and slots are renumbered", () => {
    const history = new History(IdMap.from(range(300, (n) => [`id${n}`, n])));
    const STEPS = 10_000;
    for (let n = 0; n < STEPS; n++) {
      history.push(history.present.delete(`id${n}`).set(`id${n + 300}`, n));
    }
    assertLess(idTableOf(history.present).index.nextSlot, STEPS / 2);
    const bytes = encode(history);
    assertLess(bytes.length, 120 * STEPS);
    const [saved, loaded] = [history, decode(bytes)].map(({ timeline }) =>
      timeline.toJSON().states
    );
    assertLess(countIndexes(loaded), STEPS / 100);
    for (let at = 0; at <= STEPS; at += 125) assertEquals([...loaded[at]], [...saved[at]]);
  });

  it("is refused with one id in two slots, or two ids in one", () => {
    const IDS = 17;
    const refuses = (records, graph) =>
      assertThrows(() => decode(forge(records, graph)), DecodeError, "is taken");
    const first = (count) => [IDS, 0, 0, 1, 0, count - 1, 0];
    refuses(first(2), [["Firn", 1], [2, 3, 3, 3, 3, -1], '"any"', "a"]);
    const two = (
      id,
    ) => [[1, 5], ["Firn", 2], [3, 4, 4, -1], '"any"', "a", ["Firn", 6], [id, 4, -1], "b"];
    const addAt = (slot) => [...first(1), IDS, 1, 0, 1, slot, 0, 0];
    assertEquals([...decode(forge(addAt(1), two(7)))[1].keys()], ["a", "b"]);
    refuses(addAt(1), two(4));
    refuses([...first(1), IDS, 1, 1, 0, 0, 1, 0, 0, 0], two(7));
  });
});
