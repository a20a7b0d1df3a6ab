import { assert, assertEquals, assertLess, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import * as Y from "yjs";
import { bind } from "../../examples/yjs/binding.ts";
import { check, range, seeded } from "../support/random.ts";
import { act, change, fieldOf, remove, shapesOf } from "./writers.ts";

function createUser(index) {
  const yDoc = new Y.Doc();
  // Yjs breaks ties by this id, which is otherwise random.
  yDoc.clientID = index + 1;
  const yShapes = yDoc.getMap("shapes");
  return { yDoc, yShapes, ...bind(yShapes), seen: new Set(), isOnline: true };
}

function send(from, to) {
  Y.applyUpdate(to.yDoc, Y.encodeStateAsUpdate(from.yDoc, Y.encodeStateVector(to.yDoc)));
  for (const write of from.seen) to.seen.add(write);
}

function sync(...users) {
  for (const from of users) for (const to of users) if (from !== to) send(from, to);
}

function shapesInYjs({ yShapes }) {
  return Object.fromEntries([...yShapes].map(([id, yShape]) => [id, Object.fromEntries(yShape)]));
}

/**
 * No edit is lost if each shape's presence, and each of its fields, comes from a write that nobody
 * who had seen it wrote over. Of several such writes, made at once, Yjs may choose any.
 */
function checkNothingLost(writes, shapes) {
  const latest = (rivals) => rivals.filter((write) => !rivals.some(({ seen }) => seen.has(write)));
  assert(Object.keys(shapes).every((id) => writes.some((write) => write.id === id)));
  for (const [id, own] of Map.groupBy(writes, ({ id }) => id)) {
    const [shape, wholes] = [shapes[id], own.filter(({ name }) => name === undefined)];
    assert(latest(wholes).some((write) => !write.shape === !shape), `Lost a write to ${id}`);
    if (shape === undefined) continue;
    for (
      const name of new Set(own.flatMap((write) => write.name ?? Object.keys(write.shape ?? {})))
    ) {
      const values = latest(own.filter((write) => (write.name ?? name) === name))
        .filter((write) => write.name ?? write.shape)
        .map((write) => write.name ? write.value : fieldOf(write.shape, name));
      assert(values.includes(fieldOf(shape, name)), `Lost a write to ${name} of ${id}`);
    }
  }
}

function playRandomly(seed) {
  const [random, users, writes] = [seeded(seed), range(3, createUser), []];
  for (let turn = 0; turn < 250; turn++) {
    const [user, other, choice] = [users[random(3)], users[random(3)], random(20)];
    if (choice < 11) {
      for (const write of act(user, random, turn)) {
        writes.push(Object.assign(write, { seen: new Set(user.seen) }));
        user.seen.add(write);
      }
    } else if (choice === 11) user.isOnline = !user.isOnline;
    else if (user !== other && user.isOnline && other.isOnline) {
      send(other, user);
      checkNothingLost([...user.seen], shapesOf(user));
    }
    assertEquals(shapesOf(user), shapesInYjs(user));
  }
  sync(...users);
  for (const user of users) assertEquals(shapesOf(user), shapesOf(users[0]));
  checkNothingLost(writes, shapesOf(users[0]));
}

describe("The Yjs example", () => {
  it("skips an edit of a shape whose deletion it has yet to hear of", () => {
    const user = createUser(0);
    user.history.edit((doc) => doc.shapes.set("a", { x: 0 }));
    user.yShapes.observe(() => user.history.edit((doc) => doc.shapes.set("a", { x: 1 })));
    user.yShapes.delete("a");
    assertEquals([shapesOf(user), shapesInYjs(user)], [{}, {}]);
  });

  it("brings three random users to one document, and loses no edit", () => {
    check(fc.property(fc.nat(), playRandomly), 40);
  });

  it("has a model that notices a lost edit", () => {
    const add = { id: "s", shape: { x: 0, z: 0 }, seen: new Set() };
    const writes = [
      add,
      ...["x", "z"].map((name) => ({ id: "s", name, value: 1, seen: new Set([add]) })),
    ];
    checkNothingLost(writes, { s: { x: 1, z: 1 } });
    assertThrows(() => checkNothingLost(writes, { s: { x: 1, z: 0 } }), Error, "z of s");
    assertThrows(() => checkNothingLost(writes, {}), Error, "Lost a write to s");
  });

  it("undoes and redoes only a user's own work", () => {
    const [a, b] = range(2, createUser);
    change(a, "s", { x: 0, color: "red" });
    sync(a, b);
    change(a, "s", { x: 1 });
    change(b, "s", { color: "blue" });
    sync(a, b);
    a.history.undo();
    sync(a, b);
    assertEquals(shapesOf(b), { s: { x: 0, color: "blue" } });
    a.history.redo();
    assertEquals([b.history.undo(), b.history.undo()], [true, false]);
    sync(a, b);
    assertEquals(shapesOf(a), { s: { x: 1, color: "red" } });
  });

  it("writes one field and reads one shape, whatever the size of the document", () => {
    const [a, b] = range(2, createUser);
    a.history.edit((doc) => {
      for (const z of range(5000)) doc.shapes.set(`s${z}`, { x: 0, z, text: "long ".repeat(20) });
    });
    sync(a, b);
    const [before, updates, reads] = [b.history.present.shapes, [], []];
    a.yDoc.on("update", (update) => updates.push(update));
    change(a, "s7", { x: 5 });
    remove(a, "s8");
    change(a, "t", { x: 1 });
    assertEquals(updates.length, 3);
    for (const update of updates) assertLess(update.length, 40);

    b.yShapes.get = (id) => (reads.push(id), Y.Map.prototype.get.call(b.yShapes, id));
    b.yDoc.on("update", (_, origin) => assertEquals(origin, "network"));
    for (const update of updates) Y.applyUpdate(b.yDoc, update, "network");
    assertEquals(reads, ["s7", "s8", "t"]);
    assertEquals([shapesOf(b), b.history.undoCount], [shapesOf(a), 0]);
    assertStrictEquals(b.history.present.shapes.get("s6"), before.get("s6"));
  });

  it("starts from what the document holds, follows other code's writes, and unbinds", () => {
    const yShapes = new Y.Doc().getMap("shapes");
    yShapes.set("s", new Y.Map([["x", 0]]));
    const user = bind(yShapes);
    yShapes.get("s").set("points", [1, 2]);
    yShapes.set("t", "no shape");
    assertEquals([shapesOf(user), user.history.canUndo], [{ s: { x: 0, points: [1, 2] } }, false]);
    user.unbind();
    change(user, "s", { x: 1 });
    assertEquals(yShapes.get("s").get("x"), 0);
    yShapes.delete("s");
    assert(user.history.present.shapes.has("s"));
    assertThrows(() => bind(new Y.Map()), TypeError, "in no Y.Doc");
  });
});
