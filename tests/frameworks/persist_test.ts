import { assertEquals, assertInstanceOf, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { persist } from "zustand/middleware";
import { createStore } from "zustand/vanilla";
import { SlotMap, Timeline } from "@firn/collections";
import { decode, DecodeError, encode } from "@firn/collections/codec";

/** The storage of the docs, over a `Map`, since Bun has no Web Storage. */
function encodedStorage(texts) {
  return {
    getItem: (name) => texts.has(name) ? decode(Uint8Array.fromBase64(texts.get(name))) : null,
    setItem: (name, value) => void texts.set(name, encode(value).toBase64()),
    removeItem: (name) => void texts.delete(name),
  };
}

function open(texts, options = {}) {
  return createStore(persist((set) => ({
    doc: Timeline.from({ items: SlotMap.empty() }, { limit: 100 }),
    add: (text) => set(({ doc }) => ({ doc: doc.edit(({ items }) => items.insert(text)) })),
    undo: () => set(({ doc }) => ({ doc: doc.undo() })),
  }), {
    name: "plan",
    storage: encodedStorage(texts),
    partialize: ({ doc }) => ({ doc }),
    ...options,
  }));
}

const itemsOf = (store) => store.getState().doc.present.items;

describe("Zustand's persist", () => {
  it("brings back the collections, their keys, and the steps in both directions", () => {
    const texts = new Map();
    const first = open(texts);
    for (const text of ["a", "b"]) first.getState().add(text);
    const [a, b] = itemsOf(first).keys();
    first.getState().undo();

    const second = open(texts);
    assertEquals(second.getState().doc, first.getState().doc);
    assertEquals(second.getState().doc.redo().present.items.get(b), "b");
    second.getState().add("c");
    assertEquals([itemsOf(second).get(a), itemsOf(second).get(b)], ["a", undefined]);
    assertEquals([...itemsOf(open(texts)).values()], ["a", "c"]);
  });

  it("needs the actions left out", () => {
    const store = open(new Map(), { partialize: (state) => state });
    assertThrows(() => store.getState().add("a"), TypeError, "a function at value.state.add");
  });

  it("reports damage, and starts afresh", () => {
    const texts = new Map();
    open(texts).getState().add("a");
    texts.set("plan", texts.get("plan").slice(0, -8));
    let error;
    const store = open(texts, { onRehydrateStorage: () => (_, thrown) => error = thrown });
    assertInstanceOf(error, DecodeError);
    store.getState().add("b");
    assertEquals([...itemsOf(open(texts)).values()], ["b"]);
  });
});
