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

  it("includes one search of a `meta`, however many steps carry it", () => {
    const [first, second] = [[counted(1)], [counted(2)]];
    const history = new History({ x: 0 });
    history.push({ x: 1 }, { meta: first });
    history.push({ x: 2 }, { meta: second });
    const reuse = () => {
      history.push({ x: 3 }, { meta: first });
      history.edit((doc) => doc.x++, { meta: second });
      history.timeline.push({ x: 5 }, { meta: first });
      history.begin({ meta: first });
    };
    assertEquals(readsOf(reuse), 0);
  });

  it("includes no search of what a `meta` shares with the one before", () => {
    const selection = [counted(1)];
    const history = new History(0);
    assertEquals(readsOf(() => history.push(1, { meta: { selection, caret: 1 } })), 1);
    assertEquals(readsOf(() => history.push(2, { meta: { selection, caret: 2 } })), 0);
    const meta = { selection, caret: Vector.empty().transient() };
    for (const state of [3, 4]) {
      assertThrows(() => history.push(state, { meta }), TypeError, "transient");
    }
  });
});
