/** The main job: a large real document is edited, undone, saved, and changed from outside. */
import { isDeepStrictEqual } from "node:util";
import { edit, History } from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { loadCounties } from "../counties/atlas.ts";
import { formatFigure } from "../support/units.ts";
import * as doc from "./document.ts";
import { check, count, exhaust, show, showTime, startWeighing, timeSince } from "./report.ts";
import { type Edit, inventEdits, type Script } from "./script.ts";
import { DistrictTotals } from "./totals.ts";

/** The worker is shown a new version this often, as an app would once a frame. */
const EDITS_PER_FRAME = 100;

export async function redistrict(steps: number): Promise<void> {
  console.log("Edit the US county map, then undo and redo every step");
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
  check("the map is the atlas again", holds(history.present, keys, atlas));
  exhaust("Redo", history.redo);
  const claim = `the map is what ${count(edits.length, "edits")} make of plain arrays`;
  check(claim, holds(history.present, keys, outcome));

  console.log("\nSave the history, and open it again");
  const reopened = saveAndOpen(history);
  const isWhole = reopened.undoCount === steps && holds(reopened.present, keys, outcome);
  check(`it has the same map, and all ${count(reopened.undoCount, "steps")}`, isWhole);

  console.log("\nIn that history, undo past someone else's changes");
  // Counties that the edits deleted are not there to be renamed.
  const renamed = atlas.map((county, i) =>
    outcome[i] ? { ...county, name: `New ${county.name}` } : county
  );
  let outside = 0;
  renamed.forEach(({ name }, i) => {
    if (name === atlas[i].name) return;
    reopened.edit((map) => map.counties.setField(keys[i], "name", name), { undoable: false });
    outside++;
  });
  show("Outside", `another writer renames ${count(outside, "counties")}, which makes no step`);
  exhaust("Undo", reopened.undo);
  check(
    "the map is the atlas again, but the new names stay",
    holds(reopened.present, keys, renamed),
  );
}

function saveAndOpen(history: History<doc.CountyMap>): History<doc.CountyMap> {
  const start = performance.now();
  const bytes = encode(history);
  show("Save", `${formatFigure(bytes.length, "B")} in ${timeSince(start)}`);
  const saved = performance.now();
  const reopened = decode<typeof history>(bytes);
  show("Open", `a new history from those bytes in ${timeSince(saved)}`);
  return reopened;
}

/** Every key is asked, so a key that should be dead in this version must miss. */
function holds(map: doc.CountyMap, keys: doc.CountyKey[], expected: Script["outcome"]): boolean {
  return map.counties.size === expected.filter(Boolean).length &&
    keys.every((key, i) => isDeepStrictEqual(doc.toPlain(map, key), expected[i]));
}
