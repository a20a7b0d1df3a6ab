/** Costs are tested by counting the reads of the caller's data, not by timing. */
import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { edit, History, SlotMap, SortedMap, Vector } from "@firn/collections";
import { range } from "../support/random.ts";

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

  const collections = {
    Vector: (values) => Vector.from(values),
    SlotMap: (values) => SlotMap.empty().edit((map) => values.forEach((one) => map.insert(one))),
    SortedMap: (values) => SortedMap.from(values.map((value, i) => [i, value])),
  };
  for (const [name, from] of Object.entries(collections)) {
    it(`does not grow from one rebase of a ${name} to the next`, () => {
      const history = new History({ items: from(range(2000, counted)) });
      const keys = [...history.present.items.keys()];
      for (let i = 1; i <= 20; i++) {
        history.edit((doc) => doc.items.set(keys[1900 + i], counted(0)));
      }
      // Every version gets an equal record of its own, which a whole comparison would have to read.
      const counts = range(
        50,
        (i) =>
          readsOf(() =>
            history.rebase((state) =>
              edit(state, (doc) => doc.items.set(keys[i * 37], counted(-1)))
            )
          ),
      );
      assertEquals(counts.slice(1), range(49, () => 2 * 20));
      assertEquals(history.undoCount, 20);
    });
  }
});
