import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { f64, keyFrom, SlotMap, slotOf, struct, text } from "@firn/collections";
import { SharedStore } from "@firn/collections/shared";
import fc from "fast-check";
import { readSnapshot, shareSnapshot } from "../../src/shared/snapshot_ref.ts";
import { layouts } from "../support/layouts.ts";
import { check, range, seeded } from "../support/random.ts";
import { checkHeap } from "./support/invariants.ts";

const wide = struct({ ...Object.fromEntries(range(20, (i) => [`f${i}`, f64])), note: text });
const cases = [
  ...layouts.slice(1),
  ["long text", text, (n) => ["é", "\ufeff\udc00"][n % 2].repeat(n % 300)],
  [
    "a struct wider than a block",
    wide,
    (n) => ({
      ...Object.fromEntries(range(20, (i) => [`f${i}`, n + i])),
      note: "n".repeat(n % 400),
    }),
  ],
];

const sorted = (model) => [...model].sort(([a], [b]) => slotOf(a) - slotOf(b));

/** Makes one random write to a store or a transaction, and the same to the model. */
function write(target, model, { random, sample, issued }) {
  const known = [...issued];
  const key = known[random(known.length)];
  const value = sample(random(1000));
  const added = (key) => {
    assert(!issued.has(key), `key ${key} was issued twice`);
    issued.add(key);
    model.set(key, value);
  };
  const choice = random(10);
  if (choice < 3 || key === undefined) return added(target.insert(value));
  if (choice < 5) {
    assertEquals(target.take(key), model.get(key));
    return model.delete(key);
  }
  if (choice === 5) {
    const far = keyFrom(random([40, 5000, 2 ** 27][random(3)]), 1 + random(3));
    const change = [{ type: "insert", key: far, after: value }];
    if ([...model.keys()].some((key) => slotOf(key) === slotOf(far))) {
      return assertThrows(() => target.apply(change), RangeError, "holds key");
    }
    target.apply(change);
    issued.add(far);
    return model.set(far, value);
  }
  if (!model.has(key)) return assertThrows(() => target.set(key, value), RangeError, `key ${key}`);
  if (choice < 8) target.set(key, value);
  else target.update(key, (old) => (assertEquals(old, model.get(key)), value));
  model.set(key, value);
}

function runModel(layout, sample, seed) {
  const context = { random: seeded(seed), sample, issued: new Set() };
  const { random } = context;
  const store = SharedStore.create({ layout, maxBytes: 2 ** 21 });
  let model = new Map();
  const versions = [];
  for (let step = 0; step < 120; step++) {
    const choice = random(10);
    if (choice < 5) write(store, model, context);
    else if (choice < 8) {
      const draft = new Map(model);
      const fails = random(4) === 0;
      const run = () =>
        store.transact((t) => {
          for (let i = random(30); i > 0; i--) write(t, draft, context);
          assertEquals([t.size, [...t]], [draft.size, sorted(draft)]);
          if (random(25) === 0) assertEquals(t.drain(), sorted(draft)), draft.clear();
          if (fails) throw new EvalError();
        });
      if (fails) assertThrows(run, EvalError);
      else run(), model = draft;
    } else versions.push([store.snapshot(), new Map(model)]);
    if (versions.length > 5) versions.splice(random(6), 1)[0][0].release();
    assertEquals(store.size, model.size);
  }
  checkHeap(store, layout);

  versions.push([store.snapshot(), model]);
  for (const [snapshot, expected] of versions) {
    const entries = sorted(expected);
    assertEquals([...snapshot], entries);
    for (const key of context.issued) assertEquals(snapshot.get(key), expected.get(key));
    const [other, theirs] = versions[random(versions.length)];
    const copy = (model) => SlotMap.from(model, { layout });
    assertEquals(snapshot.diff(other), copy(expected).diff(copy(theirs)));

    const { ref, end } = shareSnapshot(snapshot);
    const [start, read] = [random(entries.length), []];
    readSnapshot(structuredClone(ref), start, start + 9, (value, key) => read.push([key, value]));
    assertEquals(read, entries.slice(start, start + 9));
    end();
  }
  store.close();
}

describe("SharedStore against a Map, with many snapshots alive", () => {
  for (const [name, layout, sample] of cases) {
    it(`agrees in ${name}`, () => {
      check(fc.property(fc.nat(), (seed) => runModel(layout, sample, seed)), 4);
    });
  }
});
