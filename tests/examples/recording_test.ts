import { assertEquals, assertThrows } from "@std/assert";
import { afterAll, describe, it } from "@std/testing/bdd";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { readRecording, RecordingError } from "../../examples/demo/recording.ts";

const session = {
  startContent: "a😀",
  endContent: "😀b",
  txns: [{ patches: [[2, 0, "b"], [0, 1, ""]] }],
};
const json = JSON.stringify(session);

describe("Reading a recorded session", () => {
  const folder = mkdtempSync(join(tmpdir(), "firn-"));
  afterAll(() => rmSync(folder, { recursive: true }));

  function read(contents) {
    writeFileSync(join(folder, "file"), contents);
    return readRecording(join(folder, "file"));
  }

  it("takes JSON, gzipped or plain, with or without a byte order mark", () => {
    for (const contents of [json, gzipSync(json), `\ufeff${json}`]) {
      assertEquals(read(contents), session);
    }
  });

  const patched = (patch) => JSON.stringify({ ...session, txns: [{ patches: [patch] }] });
  const faults = [
    ["it is empty", ""],
    ["it is not JSON", json.slice(0, -1)],
    ["it is not UTF-8 text", Uint8Array.of(0x7b, 0xff)],
    ["its gzip data is damaged", gzipSync(json).subarray(0, 30)],
    ["it is not a recording", "null"],
    ["startContent is not a string", JSON.stringify({ ...session, startContent: 1 })],
    ["txns is not an array", JSON.stringify({ ...session, txns: {} })],
    ["txns[0].patches[0] is not [position", patched([0.5, 0, ""])],
    ["txns[0].patches[0] is not within the text of 2 characters", patched([2, 1, ""])],
  ];
  for (const [cause, contents] of faults) {
    it(`says when ${cause}`, () => void assertThrows(() => read(contents), RecordingError, cause));
  }

  it("keeps its message to one line", () => {
    const { message } = assertThrows(() => read("# Title\n\nText"), RecordingError);
    assertEquals(message.split("\n").length, 1);
  });

  it("says when there is no such file", () => {
    assertThrows(() => readRecording(join(folder, "none")), RecordingError, "it cannot be read");
  });
});
