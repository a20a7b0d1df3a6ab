import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { enableChecks, History } from "@firn/collections";
import { autosave } from "@firn/collections/autosave";
import { seeded } from "../../examples/support/seeded.ts";
import { changeHistory, initialState, randomOptions } from "./model.ts";
import { assertSameHistory, MemoryStorage, picture, reopen } from "./support.ts";

function withoutGestures({ timeline }) {
  while (timeline.inGesture) timeline = timeline.cancel();
  return timeline;
}

/** Each present on the way back to the first step, and from there to the last. */
function roundTrip(timeline) {
  const presents = [];
  while (timeline.canUndo) presents.push((timeline = timeline.undo()).present);
  while (timeline.canRedo) presents.push((timeline = timeline.redo()).present);
  // Which slots a merge leaves vacant may differ, so these are compared by their entries alone.
  return presents.map(({ arena, slab, slots, ...rest }) =>
    picture([rest, [arena, slab, slots].map((map) => [...map.entries()])])
  );
}

async function run(seed, rounds) {
  const below = seeded(seed);
  const options = randomOptions(below);
  const storage = new MemoryStorage();
  let history = new History(initialState(), options);
  let saver = await autosave(history, storage);
  const kept = [];
  for (let round = 0; round < rounds; round++) {
    for (let burst = below(3) ? 1 : 1 + below(6); burst > 0; burst--) {
      changeHistory(history, below, kept);
    }
    if (below(3)) await saver.flush();
    if (below(6)) continue;
    // Cancelling keeps a gesture's untracked fields. They are written early only with such a change.
    if (history.inGesture) {
      history.push({ ...history.present, title: `${round}!` }, { undoable: false });
    }
    await saver.flush();
    const place = `seed ${seed}, round ${round}`;
    const loaded = await reopen(storage.bytes, {}, options);
    assertSameHistory(loaded, withoutGestures(history), place);
    if (below(2)) continue;
    assertEquals(roundTrip(loaded.timeline), roundTrip(withoutGestures(history)), place);
    await saver.close();
    const old = history;
    history = new History(initialState(), options);
    saver = await autosave(history, storage);
    assert(saver.isSaved, place);
    const newest = Math.max(...withoutGestures(old).steps().map(({ id }) => id));
    assert(history.toJSON().nextId > newest, place);
  }
  await saver.close();
  return storage.calls;
}

describe("autosave, with restarts as a random step", () => {
  it("brings back the whole history under every option", async () => {
    const calls = [];
    for (let seed = 1; seed <= 40; seed++) calls.push(...await run(seed, 120));
    const count = (name) => calls.filter((call) => call === name).length;
    // A snapshot would hide a record that cannot be written.
    assert(count("replace") < 70 && count("append") > 2000, `${count("replace")} snapshots`);
  });

  it("does so across compactions", async () => {
    const calls = await run(61, 600);
    assert(calls.filter((call) => call === "replace").length > 1);
  });

  it("does so while checks are on, and freezes what it loads", async () => {
    const disable = enableChecks();
    try {
      for (let seed = 70; seed < 75; seed++) await run(seed, 100);
      const [history, storage] = [new History(initialState()), new MemoryStorage()];
      const saver = await autosave(history, storage);
      history.edit((doc) => doc.ids.set("a", { deep: {} }), { meta: { at: [] } });
      await saver.close();
      const loaded = await reopen(storage.bytes);
      const values = [loaded.present, loaded.present.ids.get("a").deep];
      assertEquals(values.map(Object.isFrozen), [true, true]);
    } finally {
      disable();
    }
  });
});
