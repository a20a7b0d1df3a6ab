/** Costs are tested by counting the reads of the caller's data, not by timing. */
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { History, Vector } from "@firn/collections";

let reads = 0;

/** A record that counts how often it is read. */
const counted = (n) => ({
  get n() {
    reads++;
    return n;
  },
});

function readsOf(action) {
  reads = 0;
  action();
  return reads;
}

describe("the work of a history", () => {
  it("includes no comparison for `canUndo` or `canRedo` when a gesture cannot alter them", () => {
    const history = new History(Vector.empty());
    history.push(Vector.from([counted(1)]));
    history.begin();
    history.push(Vector.from([counted(2)]));
    for (const subject of [history, history.timeline]) {
      assertEquals(readsOf(() => assert(subject.canUndo && !subject.canRedo)), 0);
      assert(readsOf(() => subject.undoCount) > 0);
    }
  });
});
