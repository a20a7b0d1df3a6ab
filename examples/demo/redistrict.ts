/** The main job: a large real document is edited, and every step is undone and redone. */
import { isDeepStrictEqual } from "node:util";
import { edit, History } from "@firn/collections";
import { loadCounties } from "../counties/atlas.ts";
import * as doc from "./document.ts";
import { check, count, exhaust, show, showTime, startWeighing } from "./report.ts";
import { type Edit, inventEdits, type Script } from "./script.ts";
import { DistrictTotals } from "./totals.ts";

/** The worker is shown a new version this often, as an app would once a frame. */
const EDITS_PER_FRAME = 100;

export async function redistrict(steps: number): Promise<void> {
  const atlas = loadCounties().map(({ id, name, rings }) => {
    return { name, district: Number(id.slice(0, 2)) % doc.DISTRICTS, rings };
  });
  const { edits, outcome } = inventEdits(atlas, steps);

  const keys: doc.CountyKey[] = [];
  const history = new History(edit(doc.emptyMap, (map) => {
    for (const county of atlas) keys.push(doc.add(map, county));
  }));
  const points = count(history.present.rings.valueCount() / 2, "outline points");
  show("Loaded", `${count(history.present.counties.size, "counties")} with ${points}`);

  function perform(change: Edit): void {
    history.edit((map) => {
      if (change.type === "add") keys.push(doc.add(map, change.added));
      else if (change.type === "delete") doc.remove(map, keys[change.county]);
      else if (change.type === "reshape") doc.reshape(map, keys[change.county], change.ring);
      else doc.reassign(map, keys[change.county], change.district);
    }, { label: change.type });
  }

  /** Every key is asked, so a key that should be dead in this version must miss. */
  function holds(expected: Script["outcome"]): boolean {
    return history.present.counties.size === expected.filter(Boolean).length &&
      keys.every((key, i) => isDeepStrictEqual(doc.toPlain(history.present, key), expected[i]));
  }

  const totals = new DistrictTotals();
  totals.publish(history.present.counties);
  await totals.caughtUp();

  const showMemory = await startWeighing();
  let editing = 0;
  for (let first = 0; first < steps; first += EDITS_PER_FRAME) {
    const start = performance.now();
    edits.slice(first, first + EDITS_PER_FRAME).forEach(perform);
    editing += performance.now() - start;
    totals.publish(history.present.counties);
  }
  showTime("Edit", history.undoCount, editing);
  await totals.caughtUp();
  await showMemory(history.undoCount);
  const { made, right } = totals.close();
  check(`a worker totalled the districts of ${count(made, "snapshots")} meanwhile`, right === made);

  exhaust("Undo", history.undo);
  check("the map is the atlas again", holds(atlas));
  exhaust("Redo", history.redo);
  check(`the map is what ${count(edits.length, "edits")} make of plain arrays`, holds(outcome));
}
