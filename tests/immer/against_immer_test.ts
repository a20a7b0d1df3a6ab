import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import * as immer from "immer";
import { enableChecks, SortedSet, Vector } from "@firn/collections";
import * as firn from "@firn/collections/immer";
import { check, range, seeded } from "../support/random.ts";
import {
  canNest,
  objectsIn,
  outline,
  randomState,
  scramble,
  scrambleLists,
  vectorOf,
} from "./recipes.ts";

immer.enableMapSet();
immer.enablePatches();

const ours = { ...firn, current: immer.current };

/** Runs the recipe of `seed` on the state of `seed`. Some recipes return a state of their own. */
function runWith(library, seed) {
  const [base, random, seen] = [randomState(seed), seeded(seed + 1), []];
  const [next, patches, inverse] = library.produceWithPatches(base, (draft) => {
    const replace = random(10);
    if (replace === 0) return { ...draft, a: [draft.b] };
    if (replace === 1 && canNest(draft, library)) {
      return library.produce(draft, (d) => scramble(d, random, library, seen, 1));
    }
    scramble(draft, random, library, seen);
  });
  return { base, next, patches, inverse, seen, shape: outline(next) };
}

/** What Immer makes of a recipe. Some leave a dead draft in its result, and those prove nothing. */
function unlessImmerFails(run) {
  try {
    return run();
  } catch (error) {
    fc.pre(!/revoked/.test(error.message));
    throw error;
  }
}

const runWithImmer = (seed) => unlessImmerFails(() => runWith(immer, seed));

/** Some versions of Immer lose the fields with symbols as keys when they copy a patch's value. */
const holdSymbols = (patches) =>
  String(outline(patches.map(({ value }) => value))).includes("Symbol");

function assertReplays(apply, { base, next, patches, inverse }) {
  if (apply === immer.applyPatches && holdSymbols([...patches, ...inverse])) return;
  assertEquals(outline(apply(base, patches)), outline(next));
  assertEquals(outline(apply(next, inverse)), outline(base));
}

describe("a random recipe", () => {
  it("reads and makes what it does in Immer, and shares as much", () => {
    check(
      fc.property(fc.nat(), (seed) => {
        const [expected, actual] = [runWithImmer(seed), runWith(ours, seed)];
        assertEquals([actual.seen, actual.shape], [expected.seen, expected.shape]);
        assertEquals(outline(actual.base), outline(randomState(seed)));
        const [theirs, mine] = [expected, actual].map(({ base, next }) => objectsIn([base, next]));
        theirs.forEach((object, i) => assert(mine[theirs.indexOf(object)] === mine[i], `${i}`));
        assert(!mine.some(immer.isDraft));
      }),
      1500,
    );
  });

  it("does so with checks on too", () => {
    const disable = enableChecks();
    const property = fc.property(fc.nat(), (seed) => {
      const [expected, actual] = [runWithImmer(seed), runWith(ours, seed)];
      assertEquals([actual.seen, actual.shape], [expected.seen, expected.shape]);
    });
    try {
      check(property, 500);
    } finally {
      disable();
    }
  });

  it("gives patches that replay and reverse it, here and in Immer", () => {
    check(
      fc.property(fc.nat(), (seed) => {
        const outcome = runWith({ ...ours, nestsSets: true }, seed);
        assertReplays(firn.applyPatches, outcome);
        assertReplays(immer.applyPatches, outcome);
        const onDraft = (state, patches) =>
          firn.produce(state, (d) => firn.applyPatches(d, patches));
        assertReplays(onDraft, outcome);
      }),
      1000,
    );
  });

  it("gives patches in Immer that do the same here", () => {
    check(
      fc.property(fc.nat(), (seed) => {
        const { base, next, patches, inverse } = runWithImmer(seed);
        for (const [state, list] of [[base, patches], [next, inverse]]) {
          if (holdSymbols(list)) continue;
          let expected;
          try {
            expected = outline(immer.applyPatches(state, list));
          } catch {
            continue;
          }
          assertEquals(outline(firn.applyPatches(state, list)), expected);
        }
      }),
      1000,
    );
  });

  it("does to vectors what it does to arrays in Immer, and so do its patches", () => {
    const run = (library, seed, list) => {
      const [base, random, seen] = [randomState(seed, list), seeded(seed + 1), []];
      const [next, patches, inverse] = library.produceWithPatches(base, (draft) => {
        scrambleLists(draft, random, library.produce, list, seen);
        seen.push(outline(immer.current(draft)));
      });
      return { base, next, patches, inverse, seen, shape: outline(next) };
    };
    check(
      fc.property(fc.nat(), (seed) => {
        const arrays = unlessImmerFails(() => run(immer, seed, (items) => items));
        const vectors = run(firn, seed, vectorOf);
        assertEquals([vectors.seen, vectors.shape], [arrays.seen, arrays.shape]);
        assertEquals(outline(vectors.base), outline(arrays.base));
        assertReplays(firn.applyPatches, vectors);
        assertReplays(immer.applyPatches, {
          ...vectors,
          base: arrays.base,
          next: arrays.next,
          patches: asArrays(vectors.patches),
          inverse: asArrays(vectors.inverse),
        });
        if (holdSymbols(arrays.patches)) return;
        assertEquals(
          outline(firn.applyPatches(vectors.base, arrays.patches)),
          outline(immer.applyPatches(arrays.base, arrays.patches)),
        );
      }),
      1000,
    );
  });
});

/** A copy of `value` with an array for each vector. */
function asArrays(value) {
  if (value instanceof Vector || Array.isArray(value)) return Array.from(value, asArrays);
  if (value instanceof Map) return new Map(asArrays([...value]));
  if (value instanceof Set) return new Set(asArrays([...value]));
  if (typeof value !== "object") return value;
  return Object.fromEntries(Reflect.ownKeys(value).map((name) => [name, asArrays(value[name])]));
}

describe("a random patch to a sequence", () => {
  it("does what it does in Immer, to an array, a vector and their drafts", () => {
    const index = fc.integer({ min: -6, max: 8 });
    const patch = fc.oneof(
      fc.tuple(fc.constantFrom("add", "remove"), fc.oneof(index, index.map(String))),
      fc.tuple(fc.constant("replace"), fc.oneof(fc.nat(8), fc.constant("length"))),
      fc.constant(["add", "-"]),
    );
    check(
      fc.property(fc.array(fc.tuple(patch, fc.nat(6))), (list) => {
        const patches = list.map(([[op, key], value]) => ({ op, path: ["list", key], value }));
        const expected = outline(immer.applyPatches({ list: range(4) }, patches));
        for (const state of [{ list: range(4) }, { list: Vector.from(range(4)) }]) {
          assertEquals(outline(firn.applyPatches(state, patches)), expected);
          const next = firn.produce(state, (draft) => void firn.applyPatches(draft, patches));
          assertEquals(outline(next), expected);
        }
      }),
      300,
    );
  });
});

describe("Immer's patches for a Set", () => {
  it("do the same to a sorted set", () => {
    const members = fc.uniqueArray(fc.nat(6));
    check(
      fc.property(members, members, members, (start, removed, added) => {
        const [next, patches, inverse] = immer.produceWithPatches({ set: new Set(start) }, (d) => {
          for (const member of removed) d.set.delete(member);
          for (const member of added) d.set.add(member);
        });
        const [before, after] = [start, next.set].map((keys) => ({ set: SortedSet.from(keys) }));
        assertEquals(firn.applyPatches(before, patches), after);
        assertEquals(firn.applyPatches(after, inverse), before);
      }),
      200,
    );
  });
});

describe("random moves of records", () => {
  it("take no more patches than in Immer, and keep each record", () => {
    check(
      fc.property(fc.nat(), fc.constantFrom(2, 5, 40, 300), (seed, size) => {
        const random = seeded(seed);
        const records = range(size, (id) => ({ id, x: id, y: id }));
        let vector = Vector.from(records);
        const start = vector;
        const [moved, theirs] = immer.produceWithPatches(records, (draft) => {
          for (let n = 1 + random(4); n > 0; n--) {
            const [kind, a, b] = [random(5), random(draft.length), random(draft.length)];
            if (kind === 0) draft.reverse(), vector = vector.reverse();
            else if (kind === 1 && draft.length > 1) draft.splice(a, 1), vector = vector.delete(a);
            else if (kind === 2) {
              [draft[a], draft[b]] = [draft[b], draft[a]], vector = vector.swap(a, b);
            } else {
              draft.splice(b, 0, ...draft.splice(a, 1));
              vector = vector.delete(a).splice(b, 0, [vector.get(a)]);
            }
          }
        });
        for (const [before, after] of [[records, moved], [start, vector]]) {
          for (const [from, to] of [[before, after], [after, before]]) {
            const patches = firn.patchesBetween(from, to);
            assert(patches.length <= theirs.length, `${patches.length} > ${theirs.length}`);
            const [result, wanted] = [[...firn.applyPatches(from, patches)], [...to]];
            assertEquals(result.length, wanted.length);
            result.forEach((record, i) => assertStrictEquals(record, wanted[i]));
          }
        }
      }),
      300,
    );
  });
});
