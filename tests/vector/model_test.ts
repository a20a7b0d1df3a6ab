import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { invert, Vector } from "@firn/collections";
import { treeOf } from "../../src/vector/vector_reads.ts";
import { checkTree } from "../support/invariants.ts";
import { layouts } from "../support/layouts.ts";
import { check, range, seeded } from "../support/random.ts";
import { widths } from "../support/widths.ts";

/** Each gives `[method, arguments, items afterwards]` for a vector that holds `items`. */
const operations = {
  set({ items, pick, value }) {
    const [at, item] = [pick(items.length), value()];
    return items.length ? ["set", [at, item], items.with(at, item)] : ["clear", [], []];
  },
  push: ({ items, value }, item = value()) => ["push", [item], [...items, item]],
  pop: ({ items }) => ["pop", [], items.slice(0, -1)],
  delete: ({ items, pick }, at = pick(items.length)) => ["delete", [at], items.toSpliced(at, 1)],
  type({ items, pick, value }) {
    const [at, item] = [pick(items.length + 1), value()];
    return ["splice", [at, 0, [item]], items.toSpliced(at, 0, item)];
  },
  splice({ items, pick, value, scale, span: [start, end] }) {
    const added = range(pick(scale * 6), value);
    return ["splice", [start, end - start, added], items.toSpliced(start, end - start, ...added)];
  },
  graft({ items, other, span: [start, end] }) {
    const grafted = [...items.slice(0, start), ...other.items, ...items.slice(end)];
    return ["splice", [start, end - start, other.vector], grafted];
  },
  concat: ({ items, other }) => ["concat", [other.vector], items.concat(other.items)],
  truncate: ({ items, span: [, end] }) => ["truncate", [end], items.slice(0, end)],
  rotate: ({ items, span: [at] }) => ["rotate", [at], items.slice(at).concat(items.slice(0, at))],
  reverse: ({ items }) => ["reverse", [], items.toReversed()],
  repeat: ({ items, pick }, n = pick(4)) => ["repeat", [n], range(n).flatMap(() => items)],
  fill({ items, value, span: [start, end] }, item = value()) {
    return ["fill", [item, { start, end }], [...items].fill(item, start, end)];
  },
  copyWithin({ items, pick, span: [start, end] }) {
    const target = pick(items.length - (end - start) + 1);
    return ["copyWithin", [target, { start, end }], [...items].copyWithin(target, start, end)];
  },
  retain({ items, pick }, every = 2 + pick(200)) {
    const keep = (_, index) => index % every !== 1;
    return ["retain", [keep], items.filter(keep)];
  },
  apply: ({ target, other }) => ["apply", [target.diff(other.vector)], other.items],
};

const step = fc.record({
  mode: fc.constantFrom("frozen", "transient", "transient", "abandoned", "slice", "pushes"),
  names: fc.array(fc.constantFrom(...Object.keys(operations)), { minLength: 1, maxLength: 6 }),
  seed: fc.nat(),
});

function run(steps, layout, sample, scale) {
  const start = range(scale * 20, sample);
  const versions = [{ vector: Vector.from(start, { layout }), items: start }];
  const keep = (vector, items) => versions.push({ vector, items });
  for (const { mode, names, seed } of steps) {
    const pick = seeded(seed);
    const value = () => sample(pick(10_000));
    const spanIn = ({ length }) => [pick(length + 1), pick(length + 1)].sort((a, b) => a - b);
    const origin = versions[pick(versions.length)];
    let { items } = origin;
    let target = mode === "frozen" ? origin.vector : origin.vector.transient();
    for (const name of names) {
      if (mode === "pushes") {
        const added = range(pick(scale * 8), value);
        for (const item of added) target.push(item);
        items = items.concat(added);
      }
      const other = versions[pick(versions.length)];
      const context = { items, pick, value, scale, other, target, span: spanIn(items) };
      const [method, args, after] = operations[name](context);
      if (after.length > scale * 80) continue;
      const result = target[method](...args);
      if (mode === "frozen") target = method === "pop" ? result[0] : result;
      items = after;
      checkTree(treeOf(target));
      if (mode === "slice") {
        const span = spanIn(items);
        keep(target.slice(...span), items.slice(...span));
      }
    }
    if (mode === "abandoned") {
      target.clear();
      items = [];
    }
    const vector = mode === "frozen" ? target : target.freeze();
    keep(vector, items);
    const changes = origin.vector.diff(vector);
    assert(origin.vector.apply(changes).equals(vector));
    assert(vector.apply(invert(changes)).equals(origin.vector));
    if (mode !== "frozen") assertEquals(vector === origin.vector, vector.equals(origin.vector));
  }
  for (const { vector, items } of versions) {
    checkTree(treeOf(vector));
    assertEquals([...vector], items);
  }
  const { vector, items } = versions.at(-1);
  assertEquals(range(items.length, (index) => vector.get(index)), items);
  assertEquals([...vector.pages()].flatMap((page) => [...page]), items);
}

for (const [width, atWidth, scale] of widths) {
  describe(`Vector against arrays, with many versions, at ${width}`, () => {
    const steps = fc.array(step, { minLength: 4, maxLength: 16 });
    const model = (layout, sample) => fc.property(steps, (s) => run(s, layout, sample, scale));
    for (const [name, layout, sample] of layouts) {
      it(`in ${name}`, () => atWidth(() => check(model(layout, sample), scale === 4 ? 30 : 4)));
    }
  });
}
