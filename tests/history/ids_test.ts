import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { History, Timeline } from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";

function pushedId(history, state) {
  history.push(state);
  return history.peekUndo().id;
}

describe("the id of a step", () => {
  const saves = {
    snapshot: (history) => history.timeline,
    JSON: (history) => Timeline.fromJSON(JSON.parse(JSON.stringify(history))),
    file: (history) => decode(encode(history)),
  };
  for (const [name, save] of Object.entries(saves)) {
    it(`is not used again after a reset to an earlier ${name}`, () => {
      const history = new History("start");
      const kept = pushedId(history, "saved");
      const saved = save(history);
      const lost = pushedId(history, "lost");
      history.reset(saved);
      assertEquals(history.peekUndo().id, kept);
      assert(pushedId(history, "new") > lost);
      assertThrows(() => history.goTo(lost), RangeError);
    });
  }

  const endings = {
    cancel: (history) => history.cancel(),
    "a commit with no change": (history) => history.push("start") && history.commit(),
    clear: (history) => history.clear(),
    "a reset to a state": (history) => history.reset("other"),
    "a reset to a timeline": (history) => history.reset(Timeline.from("other")),
  };
  for (const [name, end] of Object.entries(endings)) {
    it(`that a gesture showed is not used again after ${name}`, () => {
      const history = new History("start");
      history.begin();
      const shown = pushedId(history, "dragged");
      end(history);
      history.push("new");
      assertThrows(() => history.goTo(shown), RangeError);
    });
  }
});
