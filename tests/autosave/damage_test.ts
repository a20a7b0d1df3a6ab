import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { History } from "@firn/collections";
import { autosave } from "@firn/collections/autosave";
import { DecodeError } from "@firn/collections/codec";
import { seeded } from "../../examples/support/seeded.ts";
import { frameRecord, recordAt, scanLog } from "../../src/autosave/frames.ts";
import { changeHistory, initialState } from "./model.ts";
import { concat, MemoryStorage, pictureOf, reopen, start } from "./support.ts";

/** A log, with its length and what it held after each write. */
async function sample(state, changes) {
  const { history, saver, storage } = await start(state, { history: { keepBranches: true } });
  const writes = [];
  for (const change of [() => {}, ...changes]) {
    change(history);
    while (history.commit());
    await saver.flush();
    writes.push({ end: storage.bytes.length, picture: pictureOf(history) });
  }
  assertEquals(storage.count("replace"), 1);
  return { log: storage.bytes, writes };
}

const small = () =>
  sample({ n: 0 }, [
    ...[1, new Date(2), "three ".repeat(90), 4].map((n) => (history) => history.push({ n })),
    (history) => history.undo(),
    (history) => history.push({ n: [5] }, { label: "Five" }),
  ]);

async function assertRefused(bytes, message = "") {
  const [history, storage] = [new History("mine"), new MemoryStorage(bytes)];
  await assertRejects(() => autosave(history, storage), DecodeError, message);
  assertEquals([history.present, storage.calls], ["mine", ["read", "close"]]);
}

describe("a damaged log", () => {
  it("loads every whole write when it is cut at any byte, and then takes more", async () => {
    const { log, writes } = await small();
    for (let length = 1; length <= log.length; length++) {
      const bytes = log.slice(0, length);
      const last = writes.findLast(({ end }) => end <= length);
      if (last === undefined) {
        await assertRefused(bytes, "cut short");
        continue;
      }
      const { history, saver, storage } = await start(0, { storage: new MemoryStorage(bytes) });
      assertEquals(pictureOf(history), last.picture);
      assertStrictEquals(storage.bytes, bytes);
      history.push("more");
      await saver.close();
      assertEquals(pictureOf(await reopen(storage.bytes)), pictureOf(history));
    }
  });

  it("drops a last write whose sectors a power cut left as zeros", async () => {
    const { log, writes } = await small();
    const { end } = writes[3];
    assert(writes[2].end < 1024 && end > 1024);
    for (const from of [writes[2].end, 1024]) {
      assertEquals(pictureOf(await reopen(log.slice(0, end).fill(0, from))), writes[2].picture);
    }
    await assertRefused(log.slice().fill(0, writes[2].end, end), "damaged");
  });

  it("is refused with any one byte changed", async () => {
    const { log } = await small();
    const below = seeded(1);
    for (let at = 0; at < log.length; at++) {
      await assertRefused(log.with(at, log[at] ^ 1 << below(8)));
    }
  });

  it("is refused with a record missing, repeated or moved", async () => {
    const { log, writes } = await small();
    const parts = writes.map(({ end }, i) => log.subarray(writes[i - 1]?.end ?? 0, end));
    for (const order of [[0, 2], [0, 1, 1], [0, 2, 1], [0, 1, 0]]) {
      await assertRefused(order.map((i) => parts[i]).reduce(concat), "damaged from byte");
    }
  });

  it("is refused when it was handled as text, or is something else", async () => {
    const { log } = await small();
    const utf8 = (text) => new TextEncoder().encode(text);
    await assertRefused(utf8(new TextDecoder().decode(log)), "handled as text");
    await assertRefused(log.filter((byte) => byte !== 13), "handled as text");
    const withCRLF = [...log].flatMap((byte) => byte === 10 ? [13, 10] : byte);
    await assertRefused(Uint8Array.from(withCRLF), "handled as text");
    await assertRefused(concat(utf8("\ufeff"), log), "handled as text");
    await assertRefused(log.map((byte) => byte & 0x7f), "handled as text");
    await assertRefused(log.map((byte) => byte || 32), "damaged from byte 0");
    await assertRefused(concat(log, utf8("\n")), `damaged from byte ${log.length}`);
    await assertRefused(utf8('{"shapes":[]}'), "not bytes from `autosave`");
  });

  it("gives a history or a DecodeError when a record is wrong under a right checksum", async () => {
    const below = seeded(2);
    const changes = Array(40).fill((history) => changeHistory(history, below));
    const log = scanLog((await sample(initialState(), changes)).log);
    const tokens = [
      "-1",
      "0",
      "1",
      "7",
      "1e9",
      "0.5",
      "null",
      '"slots"',
      '"__proto__"',
      "[]",
      "{}",
    ];
    const outcomes = { loaded: 0, refused: 0 };
    for (let round = 0; round < 600; round++) {
      const index = below(log.offsets.length - 1);
      const { text, attachments } = recordAt(log, index);
      const json = new TextDecoder().decode(text);
      const places = [...json.matchAll(/-?\d+|null|"\w*"|\[\]/g)];
      const { index: at, 0: old } = places[below(places.length)];
      const wrong = json.slice(0, at) + tokens[below(tokens.length)] + json.slice(at + old.length);
      const parts = { text: new TextEncoder().encode(wrong), attachments };
      const { bytes } = frameRecord(parts, log.revisions[index]);
      await reopen(concat(log.bytes.subarray(0, log.offsets[index]), bytes)).then((history) => {
        pictureOf(history);
        outcomes.loaded++;
      }, (error) => {
        assert(error instanceof DecodeError, error);
        outcomes.refused++;
      });
    }
    assert(outcomes.loaded > 50 && outcomes.refused > 50);
    assertEquals(Object.keys(Object.prototype), []);
  });
});
