import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { f32, SlotMap, SortedMap, struct, Vector } from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { stateOf } from "../../src/collection/collection.ts";
import { range } from "../support/random.ts";

/** The bytes of all the buffers that a collection keeps alive. */
function bufferBytes(collection) {
  const reached = new Set([stateOf(collection)]);
  let bytes = 0;
  for (const object of reached) {
    if (object instanceof ArrayBuffer) bytes += object.byteLength;
    for (const member of ArrayBuffer.isView(object) ? [object.buffer] : Object.values(object)) {
      if (typeof member === "object" && member !== null) reached.add(member);
    }
  }
  return bytes;
}

const PAGES = 300;
const options = { layout: struct({ x: f32 }) };
const rows = range(64 * PAGES, () => ({ x: 0 }));
const builders = {
  Vector: () => Vector.from(rows, options),
  SlotMap: () => SlotMap.empty(options).insertAll(rows)[0],
  // Its pages are typed arrays only once it has been loaded.
  SortedMap: () => decode(encode(SortedMap.from(rows.entries(), options))),
};

describe("frames of updateColumns that each leave one more page alone", () => {
  for (const [name, build] of Object.entries(builders)) {
    it(`do not keep a block for each page of a ${name}`, () => {
      let bodies = build();
      let halfway;
      for (let frame = 0; frame < PAGES; frame++) {
        let index = 0;
        bodies = bodies.updateColumns(["x"], ({ x }, length) => {
          for (let i = 0; i < length; i++) if (index++ >= 64 * frame) x[i]++;
        });
        if (frame === 99) halfway = bodies;
      }
      const xs = (version) => Array.from(version.values(), ({ x }) => x);
      assertEquals(xs(bodies), range(rows.length, (i) => (i >> 6) + 1));
      assertEquals(xs(halfway), range(rows.length, (i) => Math.min((i >> 6) + 1, 100)));
      const ratio = bufferBytes(bodies) / (rows.length * Float32Array.BYTES_PER_ELEMENT);
      assert(ratio >= 1 && ratio < 3, `it holds ${ratio} times its contents`);
    });
  }
});
