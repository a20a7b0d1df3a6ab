import { assertEquals } from "@std/assert";
import { afterAll, beforeAll, describe, it } from "@std/testing/bdd";
import { act, createElement, useSyncExternalStore } from "react";
import { createRoot } from "react-dom/client";
import { renderToString } from "react-dom/server";
import { History, Vector } from "@firn/collections";
import { complaintsOf } from "./console.ts";

function useHistory(history, select) {
  const read = () => select(history);
  return useSyncExternalStore(history.subscribe, read, read);
}

/** All the DOM that React needs to run components that render nothing. */
function emptyContainer() {
  const events = { addEventListener() {}, removeEventListener() {} };
  return { nodeType: 1, tagName: "DIV", ownerDocument: { nodeType: 9, ...events }, ...events };
}

describe("React", () => {
  const globals = { window: { HTMLIFrameElement: class {} }, IS_REACT_ACT_ENVIRONMENT: true };
  beforeAll(() => void Object.assign(globalThis, globals));
  afterAll(() => Object.keys(globals).forEach((name) => delete globalThis[name]));

  it("renders a component again only when what it selects has changed", async () => {
    const history = new History({ items: Vector.empty(), title: "" });
    const [sizes, buttons] = [[], []];
    const List = () => void sizes.push(useHistory(history, (h) => h.present.items).size);
    const Undo = () => void buttons.push(useHistory(history, (h) => h.canUndo));
    const complaints = await complaintsOf(async () => {
      const root = createRoot(emptyContainer());
      for (
        const action of [
          () => root.render([createElement(List, { key: 1 }), createElement(Undo, { key: 2 })]),
          () => history.edit((doc) => doc.items.push("a")),
          () => history.edit((doc) => doc.title = "Plan"),
          history.undo,
          history.undo,
          history.redo,
          history.clear,
          () => root.unmount(),
          () => history.edit((doc) => doc.items.push("b")),
        ]
      ) await act(() => void action());
    });
    assertEquals([sizes, buttons, complaints], [
      [0, 1, 0, 1],
      [false, true, false, true, false],
      [],
    ]);
  });

  it("renders on a server, with a collection as children", () => {
    const history = new History(Vector.from(["a", "b"]));
    const List = () =>
      createElement(
        "ul",
        null,
        useHistory(history, (h) => h.present).map((text, key) =>
          createElement("li", { key }, text)
        ),
      );
    assertEquals(renderToString(createElement(List)), "<ul><li>a</li><li>b</li></ul>");
  });
});
