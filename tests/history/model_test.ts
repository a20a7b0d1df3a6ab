import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { History, Timeline } from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { Deque } from "../../src/history/deque.ts";
import { check, seeded } from "../support/random.ts";
import { Model } from "./model.ts";

const small = fc.nat(3);
const label = fc.constantFrom(undefined, "A", "B");
const named = (name, fields) => fc.record({ name: fc.constant(name), ...fields });
const fields = fc.record({ x: small, y: small, view: fc.nat(1), pick: small }, {
  requiredKeys: [],
});
const byEdit = fc.boolean();
const ownOperation = fc.oneof(
  {
    weight: 10,
    arbitrary: named("push", {
      fields,
      label,
      group: fc.constantFrom(undefined, undefined, "g", "g", 0),
      byEdit,
    }),
  },
  { weight: 5, arbitrary: named("undo") },
  { weight: 3, arbitrary: named("redo") },
  { weight: 3, arbitrary: named("goTo", { pick: fc.nat() }) },
  named("revert", { pick: fc.nat(), label }),
  named("begin", { label }),
  named("commit"),
  named("cancel"),
  fc.oneof(...["endGroup", "rebase", "migrate", "clear", "clearRedo"].map((name) => named(name))),
  named("reload", { asBytes: fc.boolean() }),
);
const anyOperation = fc.oneof(
  { weight: 4, arbitrary: ownOperation },
  named("outside", { fields, byEdit }),
);
const options = fc.record({
  limit: fc.constantFrom(0, 1, 3, 6, Infinity, Infinity),
  keepBranches: fc.boolean(),
  untracked: fc.constant(["view"]),
  restored: fc.constantFrom([], ["pick"]),
});

/** Does one operation to the model and to a history or timeline, and returns what that returned. */
function perform(model, subject, { name, fields, label, group, byEdit, pick, asBytes }) {
  if (name === "push" || name === "outside") {
    model[name](fields, { label, group });
    const options = name === "push" ? { label, group } : { undoable: false };
    return byEdit
      ? subject.edit((draft) => void Object.assign(draft, fields), options)
      : subject.push({ ...subject.present, ...fields }, options);
  }
  if (name === "goTo") {
    const ids = [...model.committed().nodes.keys()];
    model.goTo(ids[pick % ids.length]);
    return subject.goTo(ids[pick % ids.length]);
  }
  if (name === "revert") {
    const committed = model.committed();
    if (committed.position === 0) return subject;
    const step = committed.line()[1 + pick % committed.position];
    model.revert(step, { label });
    return subject.revert(step.id, { label });
  }
  if (name === "rebase" || name === "migrate") {
    model.shift(name === "rebase");
    return subject[name]((state) => ({ ...state, x: state.x + 1 }));
  }
  if (name === "reload") {
    Object.assign(model, model.committed()).endGroup();
    const loaded = asBytes
      ? decode(encode(subject))
      : Timeline.fromJSON(JSON.parse(JSON.stringify(subject)));
    return subject instanceof History ? subject.reset(loaded) : loaded;
  }
  model[name]({ label });
  return subject[name]({ label });
}

function assertMatches(subject, model) {
  assertEquals(subject.present, model.present);
  assertEquals(subject.inGesture, model.gestures.length > 0);
  const committed = model.committed();
  const [line, { position }] = [committed.line(), committed];
  const steps = subject.steps();
  assertEquals(steps.map((s) => [s.id, s.label]), line.map((n) => [n.id, n.label]));
  // Outside changes may or may not have reached the oldest state, which is no step's.
  const first = model.hasSeenOutside ? 1 : 0;
  assertEquals(steps.slice(first).map((s) => s.state.x), line.slice(first).map((n) => n.after.x));
  assertEquals([subject.undoCount, subject.redoCount], [position, line.length - position - 1]);
  assertEquals([subject.canUndo, subject.canRedo], [position > 0, position < line.length - 1]);
  assertEquals(subject.peekUndo(), position > 0 ? steps[position] : undefined);
  assertEquals(subject.peekRedo(), steps[position + 1]);
  const aside = subject.branches().flatMap(({ from, steps }) =>
    steps.map(({ id, state }, i) => [id, steps[i - 1]?.id ?? from, state.x])
  );
  const expected = [...committed.nodes.values()].filter((n) => !line.includes(n));
  assertEquals(aside.sort(([a], [b]) => a - b), expected.map((n) => [n.id, n.parent, n.after.x]));
}

describe("against a model", () => {
  const start = { x: 0, y: 0, view: 0, pick: 0 };
  const many = (item) => fc.array(item, { minLength: 30, maxLength: 80 });

  for (const [writers, operation] of [["alone", ownOperation], ["beside others", anyOperation]]) {
    it(`a history ${writers} matches after every operation, and so does each snapshot`, () => {
      check(
        fc.property(options, many(operation), (options, operations) => {
          const [history, model] = [new History(start, options), new Model(start, options)];
          let seen = start;
          history.subscribe((present, previous) => {
            assertStrictEquals(previous, seen);
            seen = present;
          });
          const snapshots = operations.map((operation) => {
            perform(model, history, operation);
            assertMatches(history, model);
            assertStrictEquals(seen, history.present);
            return [history.timeline, model.fork()];
          });
          for (const pair of snapshots) assertMatches(...pair);
        }),
        120,
      );
    });

    it(`timelines ${writers} match while any old one is written`, () => {
      check(
        fc.property(options, many(fc.tuple(operation, fc.nat(3))), (options, operations) => {
          const versions = [[Timeline.from(start, options), new Model(start, options)]];
          for (const [operation, age] of operations) {
            const [timeline, origin] = versions.at(-1 - age % versions.length);
            const model = origin.fork();
            versions.push([perform(model, timeline, operation), model]);
          }
          for (const pair of versions) assertMatches(...pair);
        }),
        120,
      );
    });
  }

  it("the deque matches an array through three levels, in every fork", () => {
    const random = seeded(3);
    const forks = [[new Deque(), []]];
    let next = 0;
    for (let round = 0; round < 300; round++) {
      const [origin, items] = forks.at(-1 - random(Math.min(forks.length, 2)));
      const [deque, array] = [origin.fork(), [...items]];
      const kind = random(4);
      for (let count = random(2) ? random(40) : random(2500); count > 0; count--) {
        if (kind < 2) deque.push(next), array.push(next++);
        else if (array.length === 0) break;
        else if (kind === 2) assert(deque.pop() === array.pop());
        else assert(deque.shift() === array.shift());
      }
      forks.push([deque, array]);
    }
    assert(forks.some(([deque]) => deque.size > 2 * 32 ** 2));
    for (const [deque, array] of forks) assertEquals(deque.toArray().join(), array.join());
  });
});
