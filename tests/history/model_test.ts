import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { History, Timeline } from "@firn/collections";
import { Deque } from "../../src/history/deque.ts";
import { check, seeded } from "../support/random.ts";
import { Model } from "./model.ts";

const small = fc.nat(5);
const label = fc.constantFrom(undefined, "A", "B");
const named = (name, fields) => fc.record({ name: fc.constant(name), ...fields });
const operation = fc.oneof(
  {
    weight: 10,
    arbitrary: named("push", {
      x: small,
      view: fc.nat(1),
      label,
      group: fc.constantFrom(undefined, undefined, "g", 0),
      byEdit: fc.boolean(),
    }),
  },
  { weight: 5, arbitrary: named("undo") },
  { weight: 2, arbitrary: named("redo") },
  { weight: 3, arbitrary: named("goTo", { pick: fc.nat() }) },
  named("begin", { label }),
  named("commit"),
  named("cancel"),
  fc.oneof(named("endGroup"), named("rebase"), named("reload"), named("clear")),
);
const options = fc.record({
  limit: fc.constantFrom(0, 1, 3, 6, Infinity),
  keepBranches: fc.boolean(),
  untracked: fc.constant(["view"]),
});

/** Does one operation to the model and to a history or timeline, and returns what that returned. */
function perform(model, subject, { name, x, view, label, group, byEdit, pick }) {
  if (name === "push") {
    model.push({ x, view }, { label, group });
    return byEdit
      ? subject.edit((draft) => void Object.assign(draft, { x, view }), { label, group })
      : subject.push({ x, view }, { label, group });
  }
  if (name === "goTo") {
    const ids = [...model.committed().nodes.keys()];
    model.goTo(ids[pick % ids.length]);
    return subject.goTo(ids[pick % ids.length]);
  }
  if (name === "rebase") {
    model.shift(1);
    return subject.rebase((state) => ({ ...state, x: state.x + 1 }));
  }
  if (name === "reload") {
    Object.assign(model, model.committed()).endGroup();
    const loaded = Timeline.fromJSON(JSON.parse(JSON.stringify(subject)));
    return subject instanceof History ? subject.reset(loaded) : loaded;
  }
  model[name]({ label });
  return subject[name]({ label });
}

function assertMatches(subject, model) {
  assertEquals(subject.present, { x: model.x, view: model.view });
  assertEquals(subject.inGesture, model.gestures.length > 0);
  const committed = model.committed();
  const [line, { position }] = [committed.line(), committed];
  const steps = subject.steps();
  assertEquals(steps.map((s) => [s.id, s.state.x, s.label]), line.map((n) => [n.id, n.x, n.label]));
  assertEquals([subject.undoCount, subject.redoCount], [position, line.length - position - 1]);
  assertEquals([subject.canUndo, subject.canRedo], [position > 0, position < line.length - 1]);
  assertEquals(subject.peekUndo(), position > 0 ? steps[position] : undefined);
  assertEquals(subject.peekRedo(), steps[position + 1]);
  const aside = subject.branches().flatMap(({ from, steps }) =>
    steps.map(({ id, state }, i) => [id, steps[i - 1]?.id ?? from, state.x])
  );
  assertEquals(
    aside.sort(([a], [b]) => a - b),
    [...committed.nodes.values()].filter((n) => !line.includes(n)).map((
      n,
    ) => [n.id, n.parent, n.x]),
  );
}

describe("against a model", () => {
  const start = { x: 0, view: 0 };
  const many = (item) => fc.array(item, { minLength: 30, maxLength: 80 });

  it("a history matches after every operation, and so does each snapshot of it", () => {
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

  it("timelines match while any old one is written", () => {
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
