/** Makes the history, and connects each part of the editor to it. */
import { History } from "@firn/collections";
import { decode } from "@firn/collections/codec";
import { Camera } from "./camera.ts";
import { byId } from "./dom.ts";
import { startHistoryBar } from "./history_bar.ts";
import { MapView } from "./map_view.ts";
import { showPalette, showTotals } from "./palette.ts";
import { type Atlas, changedCounties } from "./plan.ts";
import { startSaving } from "./saving.ts";
import { startTools } from "./tools.ts";
import { startTotals } from "./totals.ts";

async function start(): Promise<void> {
  const response = await fetch("atlas.firn");
  if (!response.ok) throw new Error(`The request for the map got status ${response.status}`);
  const atlas = decode<Atlas>(await response.arrayBuffer());

  const history = new History(atlas.start, { limit: 1000 });
  await startSaving(history, atlas);

  const map = new MapView(atlas, history.present);
  const publish = startTotals(history, {
    atlas,
    onTotals: showTotals,
    onError: () => byId("no-totals").hidden = false,
  });
  void publish(new Set(atlas.counties.keys()));

  // Painting, undo, Escape and other tabs all end up here, and none needs drawing code of its own.
  history.subscribe((present, previous) => {
    const changed = changedCounties(atlas, previous, present);
    if (changed.size === 0) return;
    map.redraw(present, changed);
    void publish(changed);
  });

  showPalette();
  startHistoryBar(history, atlas);
  startTools(history, { atlas, map, camera: new Camera() });
  byId("loading").hidden = true;
}

start().catch((error) => {
  byId("loading").textContent = `The editor could not start. Reload to try again. ${error.message}`;
});
