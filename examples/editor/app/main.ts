/** Makes the history, and connects each part of the editor to it. */
import { History } from "@firn/collections";
import { decode } from "@firn/collections/codec";
import { startAutosave } from "./autosave.ts";
import { Camera } from "./camera.ts";
import { byId } from "./dom.ts";
import { startHistoryBar } from "./history_bar.ts";
import { MapView } from "./map_view.ts";
import { showPalette, showTotals } from "./palette.ts";
import { type Atlas, changedCounties } from "./plan.ts";
import { startTools } from "./tools.ts";
import { startTotals } from "./totals.ts";

const response = await fetch("atlas.firn");
const atlas = decode<Atlas>(await response.arrayBuffer());

const history = new History(atlas.start, { limit: 1000 });
await startAutosave(history, atlas);

const map = new MapView(atlas, history.present);
const publish = startTotals(history, { atlas, onTotals: showTotals });
void publish(new Set(atlas.counties.keys()));

// Painting, undo, Escape and the slider all end up here, and none needs drawing code of its own.
history.subscribe((present, previous) => {
  const changed = changedCounties(atlas, previous, present);
  if (changed.size === 0) return;
  map.redraw(present, changed);
  void publish(changed);
});

showPalette();
startHistoryBar(history);
startTools(history, { atlas, map, camera: new Camera() });
byId("editor").ariaBusy = "false";
