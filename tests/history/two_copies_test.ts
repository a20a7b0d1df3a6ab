import { assertEquals, assertThrows } from "@std/assert";
import { it } from "@std/testing/bdd";
import { History } from "@firn/collections";
import { importSecondCopy } from "../support/second_copy.ts";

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
