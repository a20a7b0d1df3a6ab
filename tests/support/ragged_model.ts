/**
 * Runs random writes on many live versions of a ragged sequence, each beside a plain array.
 *
 * - `from(items)`: a sequence of plain items. `item(pick)`: a random one.
 * - `plain(stored)`: what `get` gave, as plain data.
 * - `inspect(sequence, items)`: further checks, on every version.
 */
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { invert } from "@firn/collections";
import { check, range, seeded } from "./random.ts";

/** Each gives `[method, arguments, items afterwards]` for a sequence that holds `items`. */
const operations = {
  set({ items, pick, value }) {
    const [at, item] = [pick(items.length), value()];
    return items.length ? ["set", [at, item], items.with(at, item)] : ["clear", [], []];
  },
  push: ({ items, value }, item = value()) => ["push", [item], [...items, item]],
  delete: ({ items, pick }, at = pick(items.length)) => ["delete", [at], items.toSpliced(at, 1)],
  insert({ items, pick, value }) {
    const [at, item] = [pick(items.length + 1), value()];
    return ["splice", [at, 0, [item]], items.toSpliced(at, 0, item)];
  },
  splice({ items, pick, value, scale, span: [start, end] }) {
    const added = range(pick(scale * 3), value);
    return ["splice", [start, end - start, added], items.toSpliced(start, end - start, ...added)];
  },
  graft({ items, other, span: [start, end] }) {
    const grafted = [...items.slice(0, start), ...other.items, ...items.slice(end)];
    return ["splice", [start, end - start, other.sequence], grafted];
  },
  concat: ({ items, other }) => ["concat", [other.sequence], items.concat(other.items)],
  truncate: ({ items, span: [, end] }) => ["truncate", [end], items.slice(0, end)],
  retain({ items, pick }, every = 2 + pick(50)) {
    const keep = (_, index) => index % every > 1;
    return ["retain", [keep], items.filter(keep)];
  },
  apply: ({ target, other }) => ["apply", [target.diff(other.sequence)], other.items],
};

const step = fc.record({
  mode: fc.constantFrom("frozen", "transient", "slice", "pushes", "sets"),
  names: fc.array(fc.constantFrom(...Object.keys(operations)), { minLength: 1, maxLength: 4 }),
  seed: fc.nat(),
});

function run(steps, { from, item, plain, inspect }, scale) {
  const seed = seeded(steps[0].seed);
  const start = range(scale * 6, () => item(seed));
  const versions = [{ sequence: from(start), items: start }];
  for (const { mode, names, seed } of steps) {
    const pick = seeded(seed);
    const value = () => item(pick);
    const spanIn = ({ length }) => [pick(length + 1), pick(length + 1)].sort((a, b) => a - b);
    const origin = versions[pick(versions.length)];
    let { items } = origin;
    let target = mode === "frozen" ? origin.sequence : origin.sequence.transient();
    const batch = { pushes: "push", sets: "set" }[mode];
    for (const name of [...range(batch ? pick(scale * 3) : 0, () => batch), ...names]) {
      const other = versions[pick(versions.length)];
      const context = { items, pick, value, scale, other, target, span: spanIn(items) };
      const [method, args, after] = operations[name](context);
      if (after.length > scale * 24) continue;
      const result = target[method](...args);
      if (mode === "frozen") target = result;
      items = after;
      if (mode === "slice") {
        const span = spanIn(items);
        versions.push({ sequence: target.slice(...span), items: items.slice(...span) });
        inspect(target, items);
      }
    }
    const sequence = mode === "frozen" ? target : target.freeze();
    versions.push({ sequence, items });
    const changes = origin.sequence.diff(sequence);
    const replayed = [...origin.items];
    for (const { index, removed, inserted } of changes) {
      assertEquals(replayed.splice(index, removed.length, ...inserted), removed);
    }
    assertEquals(replayed, items);
    assert(origin.sequence.apply(changes).equals(sequence));
    assert(sequence.apply(invert(changes)).equals(origin.sequence));
    if (sequence === origin.sequence) assertEquals(changes, []);
  }
  for (const { sequence, items } of versions) {
    assertEquals(sequence.toArray(), items);
    inspect(sequence, items);
  }
  const { sequence, items } = versions.at(-1);
  assertEquals([...sequence].map((stored) => plain(stored)), items);
}

export function checkModel(subject, scale, runs) {
  const steps = fc.array(step, { minLength: 4, maxLength: 12 });
  check(fc.property(steps, (chosen) => run(chosen, subject, scale)), runs);
}
