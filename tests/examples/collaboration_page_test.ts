/** Runs each row of the table "What undo does" in docs/collaboration.md, and compares its cells. */
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import { History, IdMap } from "../../mod.ts";

const set = (fields) => (shapes) => shapes.set("a", { ...shapes.get("a"), ...fields });
const paint = set({ color: "blue" });
const remove = (shapes) => shapes.delete("a");

/** For each row, its outside changes by when they arrive. */
const ROWS = {
  "Adds another shape": { afterStep: [(shapes) => shapes.set("b", { x: 1 })] },
  "Replaces every shape with an equal copy": {
    afterStep: [(shapes) => IdMap.fromJSON(JSON.parse(JSON.stringify(shapes)))],
  },
  "Paints `a` blue": { afterStep: [paint] },
  "Paints `a` blue, while the step is an open gesture": { inGesture: [paint] },
  "Paints `a` blue, between the undo and the redo": { afterUndo: [paint] },
  "Sets `x` to 9": { afterStep: [set({ x: 9 })] },
  "Sets `x` to 9, and later to 5 again": { afterStep: [set({ x: 9 }), set({ x: 5 })] },
  "Sets `x` to 9, between the undo and the redo": { afterUndo: [set({ x: 9 })] },
  "Removes the field `x`": { afterStep: [(shapes) => shapes.set("a", { color: "red" })] },
  "Deletes `a`": { afterStep: [remove] },
  "Deletes `a`, and later restores it": { afterStep: [remove, set({ x: 5, color: "red" })] },
};

function cellsFor({ inGesture, afterStep, afterUndo }) {
  const history = new History(IdMap.from([["a", { x: 0, color: "red" }]]));
  const receive = (changes = []) => {
    for (const change of changes) history.push(change(history.present), { undoable: false });
  };
  const cell = () => {
    const shape = history.present.get("a");
    return shape ? `${shape.x ?? "no `x`"}, ${shape.color}` : "gone";
  };

  if (inGesture) {
    history.begin();
    history.push(set({ x: 2 })(history.present));
    receive(inGesture);
  }
  history.push(set({ x: 5 })(history.present));
  history.commit();
  receive(afterStep);
  const others = history.present.delete("a");
  const cells = [`\`${history.undo()}\``, cell()];
  assertEquals(history.present.delete("a"), others);
  receive(afterUndo);
  history.redo();
  return [...cells, cell()];
}

describe("The page on collaboration", () => {
  it("says what undo does after each kind of outside change", () => {
    const page = readFileSync(new URL("../../docs/collaboration.md", import.meta.url), "utf8");
    const section = page.split("\n## ").find((text) => text.startsWith("What undo does"));
    const table = section.split("\n").filter((line) => line.startsWith("|")).slice(2)
      .map((line) => line.split("|").slice(1, -1).map((cell) => cell.trim()));
    assertEquals(table, Object.entries(ROWS).map(([name, row]) => [name, ...cellsFor(row)]));
  });
});
