import { assert, assertEquals, assertFalse } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import {
  Chunked,
  f64,
  Offsets,
  RampTable,
  Select,
  SortedMap,
  Sparse,
  Timeline,
  Vector,
} from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { pairsToCompare } from "../../src/state/equal_states.ts";
import { equalValues } from "../../src/support/equality.ts";
import { range } from "../support/random.ts";

const timelineOf = ([first, ...rest]) =>
  rest.reduce((timeline, state) => timeline.push(state), Timeline.from(first));

const rowsOf = (list) => RampTable.from(list.map((n) => range(n, (i) => i)), { layout: f64 });

/** Ways to hold a short list of small numbers, so that unrelated steps often agree. */
const shapes = [
  (list) => list,
  (list) => Object.fromEntries(list.map((n, i) => [`${n}`, n ? i : undefined])),
  (list) => Vector.from(list),
  (list) => Vector.from(list, { layout: f64 }),
  (list) => ({ items: Vector.from(list.map((n) => ({ n }))) }),
  (list) => SortedMap.from(list.map((n, i) => [n, Vector.from([i])])),
  rowsOf,
  (list) => Chunked.fromStride(1, rowsOf(list)),
  (list) => Select.from(list.keys(), rowsOf(list)),
  (list) => Sparse.fromIndexes(list.keys(), rowsOf(list), { dimension: 3 + (list[0] ?? 0) % 2 }),
  (list) => Offsets.from(list.toSorted().concat(2)),
];

describe("Timeline.equals", () => {
  it("agrees with comparing every state whole", () => {
    const list = fc.array(fc.nat(2), { maxLength: 3 });
    const lists = fc.array(list, { minLength: 2, maxLength: 4 });
    const shape = fc.constantFrom(...shapes);
    fc.assert(
      fc.property(lists, fc.nat(4), list, shape, shape, (lists, at, other, usual, odd) => {
        const mine = timelineOf(lists.map(usual));
        for (const replacement of [usual(other), odd(lists[at] ?? other)]) {
          const theirs = timelineOf(lists.map((list, i) => i === at ? replacement : usual(list)));
          assertEquals(mine.equals(theirs), equalValues([...mine], [...theirs]));
        }
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it("compares the oldest states whole, and then only what each step brought in", () => {
    const items = Vector.from(range(1000, (n) => ({ n })));
    let timeline = Timeline.from({ pages: SortedMap.from([["a", items]]) });
    for (let i = 0; i < 50; i++) {
      timeline = timeline.edit((doc) => doc.pages.update("a", (page) => page.set(i * 7, [i])));
    }
    const loaded = decode(encode(timeline));
    assert(timeline.equals(loaded));
    const states = timeline.steps().map(({ state }, i) => [state, loaded.steps()[i].state]);
    const pairs = pairsToCompare(states.map((now, i) => ({ now, before: states[i - 1] })));
    assertEquals(pairs.slice(1), range(50, (i) => [[i], [i]]));
  });

  it("answers for cyclic states", () => {
    const ring = (n) => {
      const node = { n };
      return Object.assign(node, { next: [node, node] });
    };
    assert(timelineOf([1, 2].map(ring)).equals(timelineOf([1, 2].map(ring))));
    assertFalse(timelineOf([1, 2].map(ring)).equals(timelineOf([1, 3].map(ring))));
  });
});
