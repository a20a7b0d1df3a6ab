import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { invert, SortedSet } from "@firn/collections";
import { keyTreeOf } from "../../src/sorted_set/reads.ts";
import { checkSortedTree, compareKeys } from "../sorted_map/invariants.ts";
import { range, seeded } from "../support/random.ts";
import { widths } from "../support/widths.ts";

const sorted = (model) => [...model].sort(compareKeys);
const keyMakers = [(n) => n - 9, (n) => `${n}`, (n) => `https://example.com/shapes/${n}`];

function run(seed, scale) {
  const pick = seeded(seed);
  const anyKey = () => keyMakers[pick(3)](pick(scale * 10));
  const versions = [{ set: SortedSet.empty(), model: new Set() }];
  const anyVersion = () => versions[pick(versions.length)];

  function anyOperand() {
    const fresh = new Set(range(pick(2) ? pick(4) : pick(scale * 30), anyKey));
    const { set, model } = pick(2) ? anyVersion() : { set: SortedSet.from(fresh), model: fresh };
    return [[set, set.transient(), model][pick(3)], model];
  }

  /** A method, its argument, and what it makes of `model`. */
  function anyWrite(model) {
    const name = ["add", "add", "delete", "retain", "union", "intersection", "difference"][pick(7)];
    const key = new Set([anyKey()]);
    if (name === "add") return [name, ...key, model.union(key)];
    if (name === "delete") return [name, ...key, model.difference(key)];
    const [operand, other] = anyOperand();
    if (name === "retain") return [name, (key) => !other.has(key), model.difference(other)];
    return [name, operand, model[name](other)];
  }

  for (let step = 0; step < 80; step++) {
    const base = anyVersion();
    let { set, model } = base;
    if (pick(2)) {
      const [name, argument, next] = anyWrite(model);
      [set, model] = [set[name](argument), next];
    } else {
      set = set.edit((transient) => {
        for (let left = pick(5); left > 0; left--) {
          const [name, argument, next] = anyWrite(model);
          transient[name](argument);
          model = next;
        }
      });
    }
    assertEquals(set === base.set, model.symmetricDifference(base.model).size === 0);
    const [operand, operandModel] = anyOperand();
    assertEquals(set.isSubsetOf(operand), model.isSubsetOf(operandModel));
    const other = anyVersion();
    const changes = set.diff(other.set);
    assertEquals(changes.map(({ key }) => key), sorted(model.symmetricDifference(other.model)));
    assertEquals(set.equals(other.set), changes.length === 0);
    assert(set.apply(changes).equals(other.set) && other.set.apply(invert(changes)).equals(set));
    versions.push({ set, model });
  }
  for (const { set, model } of versions) {
    checkSortedTree(keyTreeOf(set));
    const [keys, key] = [sorted(model), anyKey()];
    assertEquals([...set], keys);
    assertEquals(set.has(key), model.has(key));
    assertEquals(set.keyAfter(key), keys.find((other) => compareKeys(other, key) > 0));
    assertEquals(set.keyBefore(key), keys.findLast((other) => compareKeys(other, key) < 0));
  }
}

describe("SortedSet against a Set, with many live versions", () => {
  for (const [name, atWidth, scale] of widths) {
    it(`agrees at ${name}`, () => atWidth(() => range(8).forEach((seed) => run(seed + 1, scale))));
  }
});
