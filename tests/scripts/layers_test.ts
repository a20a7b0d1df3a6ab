import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { importProblems } from "../../scripts/layers/rules.ts";

const problems = (...imports) =>
  importProblems(imports.map((pair) => pair.split(" "))).map((text) => text.split(":")[0]);

describe("the check of imports", () => {
  it("allows imports that point down, or one way within a layer", () => {
    assertEquals(
      problems("shared.ts shared/a.ts", "views/a.ts offsets/a.ts", "offsets/a.ts support/a.ts"),
      [],
    );
  });

  it("finds an import that points up", () => {
    assertEquals(problems("layout/a.ts storage/a.ts", "codec/a.ts ../mod.ts"), [
      "layout/a.ts imports storage/a.ts, of a higher layer",
      "codec/a.ts imports ../mod.ts, of a higher layer",
    ]);
  });

  it("finds a cycle of files", () => {
    assertEquals(
      problems("keyed/a.ts keyed/b.ts", "keyed/b.ts keyed/c.ts", "keyed/c.ts keyed/a.ts"),
      ["A cycle through keyed/a.ts, keyed/b.ts, keyed/c.ts"],
    );
  });

  it("finds a cycle of folders whose files have none, at any depth", () => {
    assertEquals(problems("views/a.ts offsets/a.ts", "offsets/b.ts views/b.ts"), [
      "A cycle through views/, offsets/",
    ]);
    assertEquals(problems("shared/x/a.ts shared/y/a.ts", "shared/y/b.ts shared/x/b.ts"), [
      "A cycle through shared/x/, shared/y/",
    ]);
  });

  it("finds a folder that is in no layer", () => {
    assertEquals(problems("extra/a.ts support/a.ts"), ["extra/ is in no layer"]);
  });
});
