import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { headlinesOf, raceOf } from "../../bench/docs/headlines.ts";
import { resultTables, runsIn } from "../../bench/docs/tables.ts";
import { addRuns, ratiosOf } from "../../bench/results.ts";
import { formatFigures, formatRatios } from "../../bench/spread.ts";

const resultOf = (figures) => ({ module: "whiteboard", name: "work", unit: "ns", figures });
const reportOf = (runtime, ...results) => ({ runtime, machine: "", results });

describe("Published figures", () => {
  it("are the median of the runs, with their range", () => {
    assertEquals(formatFigures([9000, 1200, 1500], "ns"), "1.5 µs (1.2–9)");
    assertEquals(formatFigures([900, 1100, 1300, 2000], "ns"), "1.2 µs (900 ns–2 µs)");
    assertEquals(formatFigures([16, 16, 16], "B"), "16 B");
    assertEquals(formatRatios([1.5, 0.5, 12]), "1.5x (0.5–12)");
  });

  it("take each ratio within one run", () => {
    const report = reportOf("Deno 2");
    addRuns(report, resultOf({ Firn: [1], Yjs: [2] }));
    const result = addRuns(report, resultOf({ Firn: [10, 4], Yjs: [5, 12] }));
    assertEquals(ratiosOf(result, "Yjs"), [2, 0.5, 3]);
    assertEquals([report.results.length, runsIn(report.results)], [1, "3 runs"]);
  });

  it("set Firn against the rival with the best median, even one that wins", () => {
    const { rival, ratios } = raceOf(resultOf({
      "Firn": [10, 10, 10],
      "tldraw": [1, 30, 30],
      "Yjs": [8, 9, 50],
      "Map and undo log": [1, 1, 1],
      "Firn, 100 steps kept": [2, 2, 2],
    }));
    assertEquals([rival, ratios], ["Yjs", [0.8, 0.9, 5]]);
  });

  it("say what was not run, and make no headline without it", () => {
    const reports = [reportOf("Deno 2"), reportOf("Bun 1", resultOf({ Firn: [2], Yjs: [1] }))];
    assert(resultTables(reports).includes("|  | Yjs | not run |  | 1 ns | 0.5x |"));
    assertThrows(() => headlinesOf(reports), Error, 'Deno 2 has no result for "load');
  });
});
