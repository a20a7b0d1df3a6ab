/** The same scenarios in a `History` and in Yjs. docs/collaboration.md lists the differences. */
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import * as Y from "yjs";
import { History, IdMap, Vector } from "@firn/collections";
import { check } from "../support/random.ts";

const SHAPES = [["a", { x: 0, y: 0 }], ["b", { x: 0, y: 0 }]];

function firn(list) {
  const history = new History({ shapes: IdMap.from(SHAPES), list: Vector.from(list) });
  const writer = (options) => ({
    set: (id, field, value) =>
      history.edit((doc) => doc.shapes.update(id, (s) => ({ ...s, [field]: value })), options),
    add: (id) => history.edit((doc) => doc.shapes.set(id, { x: 0, y: 0 }), options),
    remove: (id) => history.edit((doc) => doc.shapes.delete(id), options),
    splice: (at, count, items = "") =>
      history.edit((doc) => doc.list.splice(at, count, items), options),
    move: (from, to) =>
      history.edit((doc) => {
        const item = doc.list.get(from);
        doc.list.splice(from, 1);
        doc.list.splice(to, 0, [item]);
      }, options),
  });
  const read = ({ shapes, list } = history.present) => ({
    ...Object.fromEntries(shapes),
    list: [...list].join(""),
  });
  const { undo, redo } = history;
  return { me: writer(), peer: writer({ undoable: false }), undo, redo, read };
}

function yjs(list) {
  const docs = [new Y.Doc(), new Y.Doc()];
  docs.forEach((doc, i) => {
    doc.clientID = i + 1;
    doc.on("update", (update) => Y.applyUpdate(docs[1 - i], update, "remote"));
  });
  const [shapes, items] = [docs[0].getMap("shapes"), docs[0].getArray("list")];
  for (const [id, shape] of SHAPES) shapes.set(id, new Y.Map(Object.entries(shape)));
  items.insert(0, [...list]);
  const manager = new Y.UndoManager([shapes, items], { captureTimeout: 0 });
  const [me, peer] = docs.map((doc) => {
    const [shapes, list] = [doc.getMap("shapes"), doc.getArray("list")];
    return {
      set: (id, field, value) => shapes.get(id).set(field, value),
      add: (id) => shapes.set(id, new Y.Map([["x", 0], ["y", 0]])),
      remove: (id) => shapes.delete(id),
      splice: (at, count, items = "") =>
        doc.transact(() => (list.delete(at, count), list.insert(at, [...items]))),
      move: (from, to) =>
        doc.transact(() => {
          const item = list.get(from);
          list.delete(from);
          list.insert(to, [item]);
        }),
    };
  });
  const read = () => ({ ...shapes.toJSON(), list: items.toArray().join("") });
  return { me, peer, undo: () => manager.undo(), redo: () => manager.redo(), read };
}

/** What Firn and Yjs each end with. */
function outcomes(scenario) {
  return [firn, yjs].map((make) => {
    const editor = make("pqr");
    scenario(editor);
    return editor.read();
  });
}

const ending = (changes) =>
  JSON.parse(JSON.stringify({ ...Object.fromEntries(SHAPES), list: "pqr", ...changes }));

describe("undo agrees with Yjs", () => {
  const scenarios = {
    "another field stays": [
      ({ me, peer, undo }) => [me.set("a", "x", 1), peer.set("a", "y", 2), undo()],
      { a: { x: 0, y: 2 } },
    ],
    "a later value stays, and undo goes on to the step before": [
      (
        { me, peer, undo },
      ) => [me.set("b", "x", 1), me.set("a", "x", 1), peer.set("a", "x", 2), undo()],
      { a: { x: 2, y: 0 } },
    ],
    "an earlier value comes back": [
      ({ me, peer, undo }) => [peer.set("a", "x", 2), me.set("a", "x", 1), undo()],
      { a: { x: 2, y: 0 } },
    ],
    "a deleted record stays gone": [
      ({ me, peer, undo }) => [me.set("a", "x", 1), peer.remove("a"), undo()],
      { a: undefined },
    ],
    "an inserted record goes, though changed": [
      ({ me, peer, undo }) => [me.add("c"), peer.set("c", "x", 2), undo()],
      {},
    ],
    "redo brings it back with that change": [
      ({ me, peer, undo, redo }) => [me.add("c"), peer.set("c", "x", 2), undo(), redo()],
      { c: { x: 2, y: 0 } },
    ],
    "redo keeps what came after the undo": [
      ({ me, peer, undo, redo }) => [me.set("a", "x", 1), undo(), peer.set("a", "x", 2), redo()],
      { a: { x: 2, y: 0 } },
    ],
    "text typed within mine stays": [
      ({ me, peer, undo }) => [me.splice(1, 0, "AB"), peer.splice(2, 0, "z"), undo()],
      { list: "pzqr" },
    ],
    "a removed item returns between its neighbours": [
      ({ me, peer, undo }) => [me.splice(1, 1), peer.splice(0, 0, "z"), undo()],
      { list: "zpqr" },
    ],
  };
  for (const [name, [scenario, changes]] of Object.entries(scenarios)) {
    it(name, () => assertEquals(outcomes(scenario), [ending(changes), ending(changes)]));
  }

  it("at random, while each writer has a field of its own", () => {
    const action = fc.tuple(fc.nat(3), fc.constantFrom("a", "b"));
    check(fc.property(fc.array(action, { minLength: 20, maxLength: 40 }), (actions) => {
      const editors = [firn(""), yjs("")];
      actions.forEach(([how, id], turn) => {
        for (const { me, peer, undo, redo } of editors) {
          [() => me.set(id, "x", turn + 1), () => peer.set(id, "y", turn + 1), undo, redo][how]();
        }
        assertEquals(editors[0].read(), editors[1].read());
      });
    }));
  });
});

describe("undo differs from Yjs", () => {
  const scenarios = {
    "a value that was set again is no change": [
      ({ me, peer, undo }) => [me.set("a", "x", 1), peer.set("a", "x", 1), undo()],
      {},
      { a: { x: 1, y: 0 } },
    ],
    "a moved item that the other removed stays gone": [
      ({ me, peer, undo }) => [me.move(0, 2), peer.splice(2, 1), undo()],
      { list: "qr" },
      { list: "pqr" },
    ],
    "an item that both moved is there once": [
      ({ me, peer, undo }) => [peer.splice(3, 0, "st"), me.move(0, 4), peer.move(4, 2), undo()],
      { list: "qrpst" },
      { list: "pqrpst" },
    ],
    "an inserted item goes, though moved": [
      ({ me, peer, undo }) => [me.splice(0, 0, "A"), peer.move(0, 3), undo()],
      {},
      { list: "pqrA" },
    ],
    "a removed item that the other put back is there once": [
      ({ me, peer, undo }) => [me.splice(0, 1), peer.splice(2, 0, "p"), undo()],
      { list: "qrp" },
      { list: "pqrp" },
    ],
  };
  for (const [name, [scenario, ...changes]] of Object.entries(scenarios)) {
    it(name, () => assertEquals(outcomes(scenario), changes.map(ending)));
  }
});
