import { join } from "node:path";
import process from "node:process";
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { findChromium } from "../../scripts/chromium.ts";
import { inChromium, output, pathOf, withBundles } from "./support/programs.ts";

const isDeno = "Deno" in globalThis;
const WAITED = "version 1\nAbortError\n";

describe("A program with a SharedStore", () => {
  it("stays alive for a commit, and ends once the wait is aborted", () => {
    const flags = isDeno ? ["run", "-A", "-q"] : [];
    assertEquals(output(process.execPath, ...flags, pathOf("waiting_main")), WAITED);
  });

  // The other runtimes need to be tried only once, so the run on Bun does that.
  if (isDeno) return;

  it("survives real kills on Node, and waits for a commit there", () =>
    withBundles(["node_main", "waiting_main", "worker"], (folder) => {
      assertEquals(output("node", join(folder, "node_main.mjs")), "survived\n");
      assertEquals(output("node", join(folder, "waiting_main.mjs")), WAITED);
    }));

  (findChromium() ? it : it.skip)(
    "never blocks a page, and recovers its workers, in Chromium",
    () =>
      withBundles(["page_main", "worker"], async (folder) => {
        assertEquals(await inChromium(folder, "page_main.mjs"), {
          refusal: ["TimeoutError", true],
          lostNothing: true,
          total: 0,
          locks: 0,
          snapshots: 0,
        });
      }),
  );
});
