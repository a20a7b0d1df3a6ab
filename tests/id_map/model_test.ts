import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { f64, IdMap, invert } from "@firn/collections";
import { check, range, seeded } from "../support/random.ts";
import { widths } from "../support/widths.ts";

const ODD_IDS = ["__proto__", "constructor", "", "0", 0, -1, 1.5, "\ud800"];

/** Each write changes a transient and its model, a `Map`, alike. */
const writes = [
  ({ map, model, below }) => {
    const id = below(2) ? ODD_IDS[below(ODD_IDS.length)] : `id:${below(40)}`;
    const value = below(3);
    map.set(id, value);
    model.set(id, value);
  },
  ({ map, model, below, someId }) => {
    const id = someId();
    if (id === undefined) return;
    model.set(id, model.get(id) + below(2));
    map.update(id, () => model.get(id));
  },
  ({ map, model, someId }) => {
    const id = someId();
    assertEquals(map.take(id), model.get(id));
    model.delete(id);
  },
  // Ids come and go, until the map has dropped its dead ids and closed its gaps.
  ({ map, model, below, freshId }) => {
    for (let left = [3, 150, 1500][below(3)]; left > 0; left--) {
      const id = freshId();
      map.set(id, left);
      if (below(60) === 0) model.set(id, left);
      else map.delete(id);
    }
  },
  ({ map, model, below }) => {
    const parity = below(2);
    map.retain((value) => value % 2 === parity);
    for (const [id, value] of model) if (value % 2 !== parity) model.delete(id);
  },
];

function assertMatches(map, model) {
  assertEquals(map.size, model.size);
  assertEquals(new Map(map), model);
  for (const [id, value] of model) assertEquals(map.get(id), value);
  for (const id of ODD_IDS) assertEquals(map.has(id), model.has(id));
  // Only an id that some version had before may be out of order.
  const fresh = (ids) => [...ids].filter((id) => `${id}`.startsWith("fresh"));
  assertEquals(fresh(map.keys()), fresh(model.keys()));
}

describe("IdMap, against a Map with many live versions", () => {
  for (const [width, run] of widths) {
    for (const layout of [undefined, f64]) {
      it(`with ${width} and ${layout?.name ?? "no layout"}`, () =>
        run(() =>
          check(
            fc.property(fc.integer(), (seed) => {
              const below = seeded(seed);
              let issued = 0;
              const versions = range(2, (i) => [IdMap.empty(i ? { layout } : {}), new Map()]);
              for (let step = 0; step < 40; step++) {
                const [before, old] = versions[below(2) ? below(versions.length) : step];
                const model = new Map(old);
                const someId = () => [...model.keys()][below(model.size + 1)];
                const tools = { model, below, someId, freshId: () => `fresh:${issued++}` };
                const after = before.edit((map) => {
                  for (let n = below(3); n >= 0; n--) {
                    writes[below(writes.length)]({ map, ...tools });
                  }
                });
                versions.push([after, model]);

                const [other, theirs] = versions[below(versions.length)];
                const changes = other.diff(after);
                const differing = [...new Set([...theirs.keys(), ...model.keys()])]
                  .filter((id) => theirs.get(id) !== model.get(id));
                assertEquals(new Set(changes.map(({ key }) => key)), new Set(differing));
                assertEquals([changes.length, other.equals(after)], [
                  differing.length,
                  !changes.length,
                ]);
                assertEquals(new Map(other.apply(changes)), model);
                assert(after.apply(invert(changes)).equals(other));
              }
              for (const [map, model] of versions) assertMatches(map, model);
            }),
            12,
          )
        ));
    }
  }
});
