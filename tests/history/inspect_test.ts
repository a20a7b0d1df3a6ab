import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { inspect } from "node:util";
import { History } from "@firn/collections";

describe("a printed history", () => {
  const history = new History({ x: 0 });
  for (const x of [1, 2, 3]) history.push({ x });
  history.undo();

  it("shows the present and the counts of steps", () => {
    const expected = /^History {\s+present: {\s+x: 2,?\s+},\s+undoCount: 2,\s+redoCount: 1,/;
    assertMatch(inspect(history), expected);
    assertMatch(inspect(history, { depth: null }), expected);
    assertMatch((globalThis.Deno ?? globalThis.Bun ?? { inspect }).inspect(history), expected);
    assertEquals(inspect([history], { depth: 0 }), "[ [History] ]");
  });

  it("gives plain data to a printer that passes the hook two arguments", () => {
    assertEquals(
      history[inspect.custom](2, {}),
      { present: { x: 2 }, undoCount: 2, redoCount: 1, inGesture: false },
    );
  });
});
