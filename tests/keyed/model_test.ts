import { assert, assertEquals, assertFalse, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { Arena, invert, SecondaryMap, Slab, SlotMap } from "@firn/collections";
import { abandon } from "../../src/collection/phases.ts";
import { tableOf } from "../../src/keyed/reads.ts";
import { checkTable } from "../support/invariants.ts";
import { layouts } from "../support/layouts.ts";
import { check, range, seeded } from "../support/random.ts";
import { widths } from "../support/widths.ts";

const SLOTS = 2 ** 27;
const slotOf = (key) => key % SLOTS;

/** What a version should hold, which slots it should reuse, and every key that it ever held. */
class Model {
  bySlot = new Map();
  freed = [];
  held = new Set();

  copy() {
    const parts = {
      bySlot: new Map(this.bySlot),
      freed: [...this.freed],
      held: new Set(this.held),
    };
    return Object.assign(new Model(), parts);
  }
  entries() {
    return [...this.bySlot].sort(([a], [b]) => a - b).map(([, entry]) => entry);
  }
  has(key) {
    return this.bySlot.get(slotOf(key))?.[0] === key;
  }
  nextSlot() {
    let slot = 0;
    while (this.freed.length === 0 && this.bySlot.has(slot)) slot++;
    return this.freed.at(-1) ?? slot;
  }
  put(key, value) {
    this.freed = this.freed.filter((slot) => slot !== slotOf(key));
    this.bySlot.set(slotOf(key), [key, value]);
    this.held.add(key);
  }
  delete(key) {
    if (this.has(key) && this.bySlot.delete(slotOf(key))) this.freed.push(slotOf(key));
  }
}

/** Each makes writes through `write`, which works in either phase, and mirrors them in `model`. */
const operations = {
  insert({ type, write, model, value, issue, pick, scale }) {
    for (const item of range(1 + pick(scale), value)) {
      if (type === SecondaryMap) {
        const key = pick(scale * 8) + SLOTS * pick(4);
        const isStale = model.bySlot.get(slotOf(key))?.[0] > key;
        if (isStale) assertThrows(() => write("set", key, item), RangeError, "stale");
        else [write("set", key, item), model.put(key, item)];
        continue;
      }
      const key = pick(2) ? write("insert", item) : write("insertWith", () => item);
      assertEquals(slotOf(key), model.nextSlot());
      issue(key, item);
    }
  },
  set({ write, model, value, anyKey }, key = anyKey(), item = value()) {
    if (!model.has(key)) return assertThrows(() => write("update", key, () => item), RangeError);
    write("set", key, item);
    model.put(key, item);
  },
  delete({ write, model, anyKey, pick, scale }) {
    for (const key of range(1 + pick(scale), anyKey)) {
      const expected = model.has(key) ? model.bySlot.get(slotOf(key))[1] : undefined;
      assertEquals(write("take", key), expected);
      model.delete(key);
    }
  },
  /** With no check between the writes, a transient reuses slots that are not on its list yet. */
  churn(context) {
    const { write, model, pick, scale } = context;
    for (let round = 0; round < 4; round++) {
      const live = [...model.bySlot.values()];
      for (const [key] of range(Math.min(live.length, pick(6)), () => live[pick(live.length)])) {
        write("delete", key);
        model.delete(key);
      }
      const name = ["insert", "insert", "insert", "insertAt", "invalidate", "reset"][pick(6)];
      operations[name]({ ...context, scale: Math.min(scale, 6) });
    }
  },
  insertAt({ type, write, model, value, anyKey, pick, known }, item = value()) {
    if (type === SecondaryMap) return;
    const farOff = (type === Slab ? 0 : SLOTS * (1 + pick(3))) + pick(2 ** pick(28));
    const key = pick(2) ? anyKey() : farOff;
    write("insertAt", key, item);
    model.put(key, item);
    known.add(key);
  },
  invalidate({ type, write, model, anyKey, issue }, key = anyKey()) {
    if (type === SecondaryMap || type === Slab || !model.has(key)) return;
    issue(write("invalidate", key), model.bySlot.get(slotOf(key))[1]);
  },
  retain({ write, model, pick }, every = 2 + pick(5)) {
    write("retain", (_, key) => key % every !== 0);
    for (const [key] of model.entries()) if (key % every === 0) model.delete(key);
  },
  reset({ type, write, model, pick }) {
    if (pick(3) === 0 && model.bySlot.size > 0) {
      assertEquals(write("drain"), model.entries());
      model.bySlot.clear();
    } else if (type !== SecondaryMap) write("shrink");
    model.freed = [];
  },
  reserve({ type, write, pick, scale }) {
    if (type !== SecondaryMap) write("reserve", pick(scale * 4));
  },
  apply({ write, model, current, other }) {
    const changes = current().diff(other.collection);
    write("apply", changes);
    for (const { type, key, after } of changes) {
      if (type === "delete") model.delete(key);
      else model.put(key, after);
    }
    assertEquals(model.entries(), other.model.entries());
  },
};

const names = [...Object.keys(operations), "insert", "insert", "delete", "churn"];
const step = fc.record({
  mode: fc.constantFrom("frozen", "transient", "transient", "abandoned", "json"),
  names: fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 6 }),
  seed: fc.nat(),
});

function run(steps, type, options, sample, scale) {
  const versions = [{ collection: type.empty(options), model: new Model(), family: new Set() }];
  const known = new Set([type === Slab ? 0 : SLOTS]);
  for (const { mode, names, seed } of steps) {
    const pick = seeded(seed);
    const origin = versions[Math.max(pick(versions.length), pick(versions.length))];
    const model = origin.model.copy();
    let { family } = origin;
    const isTransient = mode === "transient" || mode === "abandoned";
    let target = isTransient ? origin.collection.transient() : origin.collection;
    if (mode === "json") {
      target = type.fromJSON(structuredClone(target.toJSON()), options);
      family = new Set(family);
    }
    const context = {
      ...{ type, model, pick, scale, known },
      current: () => target,
      value: () => sample(pick(10_000)),
      anyKey: () => [...known][pick(known.size)],
      write(method, ...args) {
        const result = target[method](...args);
        if (isTransient) return result;
        target = Array.isArray(result) ? result[0] : result;
        return result[1];
      },
      issue(key, value) {
        if (type !== Slab) assertFalse(model.held.has(key), "a dead key came back");
        if (type === SlotMap) assertFalse(family.has(key), "a family issued one key twice");
        family.add(key);
        known.add(key);
        model.put(key, value);
      },
    };
    for (const name of names) {
      operations[name]({ ...context, other: versions[pick(versions.length)] });
      for (const [key] of model.bySlot.values()) known.add(key);
      checkTable(tableOf(target));
    }
    assertEquals([...target], model.entries());
    if (mode === "abandoned") {
      abandon(target);
      continue;
    }
    const collection = isTransient ? target.freeze() : target;
    versions.push({ collection, model, family });
    const changes = origin.collection.diff(collection);
    assert(collection.apply(invert(changes)).equals(origin.collection));
  }
  for (const { collection, model } of versions) {
    checkTable(tableOf(collection));
    assertEquals([...collection], model.entries());
    for (const key of known) assert(collection.has(key) === model.has(key));
    if (type !== SecondaryMap) {
      assertEquals(slotOf(collection.insert(sample(0))[1]), model.nextSlot());
    }
  }
}

for (const [width, atWidth, scale] of widths) {
  describe(`keyed collections against a Map, with many versions, at ${width}`, () => {
    const steps = fc.array(step, { minLength: 6, maxLength: 20 });
    const passes = (type, options, sample, runs) =>
      atWidth(() => check(fc.property(steps, (s) => run(s, type, options, sample, scale)), runs));
    for (const type of [Slab, Arena, SlotMap, SecondaryMap]) {
      it(`${type.name}, in every layout`, () => {
        for (const [, layout, sample] of layouts) passes(type, { layout }, sample, 2);
        passes(type, {}, layouts[0][2], scale === 4 ? 150 : 20);
      });
    }

    it("a sparse SecondaryMap", () => {
      for (const [, layout, sample] of layouts) {
        passes(SecondaryMap, { layout, sparse: true }, sample, 2);
      }
    });
  });
}
