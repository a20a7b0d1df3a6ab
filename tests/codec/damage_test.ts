import { assert, assertEquals, assertGreater, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import process from "node:process";
import { f64, History, RampTable, Slab, Timeline, u32, u8, Vector } from "@firn/collections";
import { decode, DecodeError, encode } from "@firn/collections/codec";
import { checksum } from "../../src/codec/checksum.ts";
import { unwrap, wrap } from "../../src/codec/envelope.ts";
import { stateOf } from "../../src/collection/collection.ts";
import { phaseOf } from "../../src/support/phase.ts";
import { range, seeded } from "../support/random.ts";
import { classes, contents } from "./fixtures/format_2.ts";
import { checkStorage, forge, geometries, repairChecksum, withGeometry } from "./support.ts";

const { FIRN_SEED = 1, FIRN_EFFORT = 1 } = process.env;
const refuses = (bytes, part, options) =>
  assertThrows(() => decode(bytes, options), DecodeError, part);

/** Checks and uses every collection within a value. */
function exercise(root) {
  const seen = new Set([root]);
  for (const value of seen) {
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) continue;
    let members = value instanceof Map || value instanceof Set ? [...value] : Object.values(value);
    if (value instanceof History) members = [value.timeline];
    else if (value instanceof Timeline) members = value.toJSON().states;
    else if (phaseOf(value) && value.size < 100_000) {
      checkStorage(value);
      members = [...value.values()];
      assertEquals(members.length, value.size);
      const { format } = stateOf(value);
      if ("getField" in value && !("data" in value)) {
        for (const member of members) format.validate(member);
      }
      if ("insertAll" in value && value.size > 0) {
        const [grown] = value.insertAll(range(20, () => members[0]));
        checkStorage(grown);
        assertEquals(grown.size, value.size + 20);
      }
    }
    for (const member of members) seen.add(member);
  }
}

/** Whether damaged bytes still load. Anything but a sound value or a `DecodeError` is thrown. */
function loads(bytes) {
  let value;
  try {
    value = decode(bytes, { classes, maxBytes: 2 ** 25 });
  } catch (error) {
    if (error instanceof DecodeError) return false;
    throw error;
  }
  exercise(value);
  return true;
}

const NUMBERS = [[0], [1], [0x7f], [0xff, 0x7f], [0xff, 0xff, 0xff, 0x3f], [
  0xff,
  0xff,
  0xff,
  0xff,
  7,
]];
const byteDamage = [
  (bytes, at, pick) => bytes.with(at, bytes[at] ^ 1 << pick(8)),
  (bytes, at, pick) => bytes.with(at, bytes[at] + pick(5) - 2 & 0xff),
  (bytes, at, pick) => bytes.toSpliced(at, 1, ...NUMBERS[pick(NUMBERS.length)]),
  (bytes, at, pick) => bytes.toSpliced(at, 1 + pick(4)),
  (bytes, at, pick) => bytes.toSpliced(at, 0, ...bytes.slice(pick(bytes.length)).slice(0, pick(9))),
];

function damageBytes(intact, hits, pick) {
  let bytes = Array.from(intact);
  for (; hits > 0 && bytes.length > 0; hits--) {
    bytes = byteDamage[pick(byteDamage.length)](bytes, pick(bytes.length), pick);
  }
  return Uint8Array.from(bytes);
}

/** Changes one entry of a graph of format 1. */
function damageGraph(graph, pick) {
  const entries = JSON.parse(graph);
  const [at, other] = range(2, () => pick(entries.length));
  const entry = entries[at];
  const names = typeof entry === "object" && entry !== null ? Object.keys(entry) : [];
  const junk = [other, -1 - pick(7), 2 ** 32 - 1, 0.5, "x", [-7, 2 ** 32 - 1], entries[other]];
  const given = junk[pick(2) * pick(junk.length)];
  if (names.length > 0 && pick(4) > 0) entry[names[pick(names.length)]] = structuredClone(given);
  else entries[at] = given;
  return entries;
}

describe("damaged bytes", () => {
  const whole = encode(contents(), { classes });

  it("are refused when any one byte changes, or the end is cut off or added to", () => {
    const bytes = encode(contents().history, { classes });
    for (let at = 0; at < bytes.length; at++) {
      refuses(bytes.with(at, bytes[at] ^ 1 << at % 8));
      refuses(bytes.subarray(0, at), "cut short");
    }
    refuses(Uint8Array.of(...bytes, 10), "past its end");
  });

  it("are told apart from foreign bytes and from a later format", () => {
    refuses(new TextEncoder().encode("{}"), "not bytes from `encode`");
    refuses(new TextEncoder().encode(new TextDecoder().decode(whole)), "handled as text");
    refuses(Uint8Array.of(0x89, ...new TextEncoder().encode("FLOG")), "open them with `autosave`");
    refuses(repairChecksum(whole.with(8, 3)), "format 3");
    for (const wrong of ["text", [1], null, new Uint16Array(9)]) {
      assertThrows(() => decode(wrong), TypeError, "Uint8Array");
    }
  });

  /** Damages a file in many ways, and repairs its checksum each time. */
  function survives(rounds, damage) {
    const pick = seeded(Number(FIRN_SEED));
    const outcomes = range(rounds * Number(FIRN_EFFORT), (round) => {
      const file = damage(round % 3, pick);
      return withGeometry(geometries[round % 2], () => loads(file));
    });
    // Both outcomes must occur, or the damage is not getting past the first check.
    assertEquals(new Set(outcomes).size, 2);
  }

  for (const [name, part] of Object.entries(contents())) {
    it(`of ${name} give a sound value or a DecodeError, with the checksum repaired`, () => {
      const { records, graph } = unwrap(encode(part, { classes }));
      survives(600, (hits, pick) => {
        const graphHits = hits === 0 || records.length === 0 ? 1 : 0;
        return wrap([damageBytes(records, hits, pick)], [damageBytes(graph, graphHits, pick)]);
      });
    });
  }

  it("of format 1 give a sound value or a DecodeError too", () => {
    const { records, graph } = unwrap(
      new Uint8Array(readFileSync(new URL("./fixtures/format_1.firn", import.meta.url))),
    );
    const text = new TextDecoder().decode(graph);
    survives(
      900,
      (kind, pick) =>
        kind === 0
          ? forge(damageBytes(records, 1, pick), text)
          : forge(records, damageGraph(text, pick)),
    );
  });
});

describe("forged files", () => {
  const VECTOR = 2, SLAB = 3, HISTORY = 10, CLUMPED_OFFSETS = 13, SPARSE = 16;
  const HUGE = [0xff, 0xff, 0xff, 0xff, 7];
  /** A graph of one record, with these values and then more entries. */
  const record = (values, ...more) => [["Firn", 1], [...values, -1], ...more];
  const oneValue = [VECTOR, 0, 1, 0, 0, 1, 0];

  it("cannot claim more items than they hold", () => {
    assertEquals(decode(forge(oneValue, record([2, 3], '"text"', "a"))).toArray(), ["a"]);
    refuses(forge([VECTOR, 0, 1, 0, 0, ...HUGE, 0], record([2], '"f64"')), "raw bytes");
    refuses(forge([VECTOR, 0, 1, 0, 0, ...HUGE, 0], record([2], '"any"')), "too few values");
    refuses(forge([VECTOR, 0, ...HUGE], record([2], '"any"')), "count of splices");
  });

  it("cannot put a value in a layout that it does not fit", () => {
    refuses(forge(oneValue, record([2, 3], '"text"', 7)), "as text");
    refuses(forge(oneValue, record([2, -2], '"text"')), "as text");
    refuses(forge(oneValue, record([2, 3], '"json"', [3])), "cyclic");
    refuses(forge(oneValue.toSpliced(7, 0, 2), record([2], '"bool"')), "bool");
    refuses(
      forge(oneValue.toSpliced(7, 0, ...range(8, () => 0xff)), record([2], '"key"')),
      "as key",
    );
  });

  it("cannot refer ahead, to another kind, or to the record itself", () => {
    refuses(forge([VECTOR, 1, 0, 0], record([])), "a reference");
    refuses(forge(oneValue, record([2, 0], '"any"')), "no end");
    const graph = [[1, 4], ["Firn", 2], [3, -1], '"any"', ["Firn", 5], [-1]];
    refuses(forge([VECTOR, 0, 0, SLAB, 1], graph), "another kind");
  });

  it("cannot nest past the limits", () => {
    refuses(forge([], [...range(200_000, (n) => [n + 1]), 0]), "1000 deep");
    refuses(forge([], [...range(200_000, (n) => ["Firn", n + 1]), 0]));
    refuses(forge([], "[".repeat(200_000)));
    const layout = range(40).reduce((inner) => [["a", inner]], "u8");
    refuses(forge([VECTOR, 0, 0], record([2], JSON.stringify(layout))), "32 deep");
  });

  it("cannot make shared json expand", () => {
    const halves = range(100, (n) => [n + 4, n + 4]);
    const [value] = decode(forge(oneValue, record([2, 3], '"json"', ...halves, 1)));
    assert(Object.isFrozen(value) && value[0] === value[1]);
  });

  it("cannot make a history of a vast sparse list", () => {
    const saved = { states: 3, steps: 3, branches: 3, options: 4 };
    const graph = record([2], saved, [-1], { untracked: 5 }, [-7, 2 ** 32 - 1]);
    refuses(forge([HISTORY], graph), "maxBytes");
  });

  it("cannot make a check run through a vast vector", () => {
    const vast = Vector.from([1, 2], { layout: u32 }).repeat(2 ** 28);
    const { records } = unwrap(encode(vast));
    const entries = [["Firn", 1], [2, 2, -1], ["Firn", 3], [4, -1], '"u32"'];
    refuses(forge([...records, CLUMPED_OFFSETS, 0], entries), "maxBytes");
    refuses(forge([...records, SPARSE, 1], entries), "maxBytes");
  });

  it("cannot take much memory for few bytes, unless maxBytes allows it", () => {
    const layout = JSON.stringify(range(1000, (n) => [`f${n}`, "u8"]));
    const insert = [0, 0, 1, 0, ...range(1000, () => 0)];
    const splices = [0xe9, 7, ...insert, ...range(1000, () => [0, 0, 0, 0]).flat()];
    const bytes = forge([VECTOR, 0, ...splices], record([2], layout));
    refuses(bytes, "maxBytes");
    assertEquals(decode(bytes, { maxBytes: Infinity }).size, 1);
    refuses(encode(Vector.from(range(1000), { layout: f64 })), "4000 bytes", { maxBytes: 4000 });
    assertThrows(() => decode(bytes, { maxBytes: -1 }), RangeError, "maxBytes");
  });
});

describe("the caller's bytes", () => {
  const value = [
    Vector.from(range(5000, (n) => n % 256), { layout: u8 }),
    new Float64Array(99).fill(1),
    Slab.empty({ layout: f64 }).insertAll(range(1000))[0],
    RampTable.from(range(300, (n) => range(n)), { layout: u32 }),
  ];

  it("may lie anywhere in any buffer, and are not kept", () => {
    const bytes = encode(value);
    const shared = new Uint8Array(new SharedArrayBuffer(bytes.length + 3), 3);
    shared.set(bytes);
    for (const given of [Buffer.from([0, ...bytes]).subarray(1), shared, bytes.slice().buffer]) {
      const loaded = decode(given);
      new Uint8Array(given.buffer ?? given, given.byteOffset, given.byteLength).fill(0);
      assertEquals(loaded, value);
    }
  });

  it("have a buffer to themselves, so it can be transferred", () => {
    const bytes = encode(value);
    assertGreater(bytes.length, 5000);
    assertEquals(bytes.buffer.byteLength, bytes.length);
  });
});

describe("the checksum", () => {
  it("is XXH32", () => {
    const of = (text) => checksum(new TextEncoder().encode(text));
    const long = "Nobody inspects the spammish repetition";
    assertEquals(["", "abc", long].map(of), [0x02cc5d05, 0x32d153ff, 0xe2293b2f]);
  });
});
