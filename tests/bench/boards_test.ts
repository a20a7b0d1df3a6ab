import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { shapeEntries } from "../../bench/shapes.ts";
import { reporting, silent } from "../../bench/workloads/whiteboard.ts";

const entries = shapeEntries(3).map(([id, shape]) => [id, { ...shape, x: 0, y: 0 }]);
const ids = entries.map(([id]) => id);
const column = (board, field) => ids.map((id) => board.read(id, field));

describe("The whiteboard's contenders", () => {
  for (const [how, libraries] of Object.entries({ reporting, silent })) {
    for (const [name, library] of Object.entries(libraries)) {
      it(`make one step of a move and one of a drag: ${name}, ${how}`, () => {
        const board = library(entries)();
        board.move(ids[0]);
        board.move(ids[0]);
        board.drag(ids.slice(0, 2), 5);
        assertEquals(column(board, "x"), [7, 5, 0]);
        board.undo();
        assertEquals(column(board, "x"), [2, 0, 0]);
        board.undo();
        assertEquals(column(board, "x"), [1, 0, 0]);
        assertEquals(board.reported?.(), how === "reporting" ? 15 : undefined);
      });
    }
  }

  for (const name of ["Firn", "Yjs"]) {
    it(`keep an outside change to the shape that undo moves back: ${name}`, () => {
      const board = reporting[name](entries)();
      board.move(ids[0]);
      board.inbox([{ id: ids[0], y: 9 }])();
      board.undo();
      assertEquals([column(board, "x"), column(board, "y")], [[0, 0, 0], [9, 0, 0]]);
    });
  }
});
