import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { ClumpedOffsets, invert, Offsets } from "@firn/collections";
import { fromParts, partsOf } from "../../src/views/parts.ts";
import { check, range, seeded } from "../support/random.ts";
import { widths } from "../support/widths.ts";

for (const [width, atWidth, scale] of widths) {
  describe(`Offsets against arrays, with many versions, at ${width}`, () => {
    for (const type of [Offsets, ClumpedOffsets]) {
      const property = fc.property(fc.nat(), (seed) => runOffsets(type, seeded(seed), scale));
      it(`as ${type.name}`, () => atWidth(() => check(property, scale === 4 ? 20 : 2)));
    }
  });
}

function runOffsets(type, pick, scale) {
  let last = pick(5);
  const start = range(scale * 8, () => last += pick(3) && 2);
  const versions = [[type.from(start), start]];
  for (let step = 0; step < 20; step++) {
    const [offsets, values] = versions[pick(versions.length)];
    const [other, theirs] = versions[pick(versions.length)];
    const at = pick(values.length);
    const low = values[at - 1] ?? 0;
    const moved = low + pick((values[at + 1] ?? values[at] + 3) - low + 1);
    const end = at + 1 + pick(values.length - at);
    const shifted = theirs.slice(1).map((offset) => offset - theirs[0] + values.at(-1));
    const next = [
      [offsets.set(at, moved), values.with(at, moved)],
      [offsets.push(values.at(-1) + at % 3), [...values, values.at(-1) + at % 3]],
      [offsets.slice(at, end), values.slice(at, end)],
      [offsets.concat(other), [...values, ...shifted]],
      [offsets.apply(offsets.diff(other)), theirs],
    ][pick(5)];
    assert(next[0].apply(invert(offsets.diff(next[0]))).equals(offsets));
    versions.push(next);
  }
  for (const [offsets, values] of versions) {
    assertEquals([...offsets], values);
    assertEquals(offsets.toJSON(), type.from(values).toJSON());
    const position = pick(offsets.valueCount());
    const chunk = values.findIndex((offset) => offset - values[0] > position) - 1;
    assertEquals(offsets.chunkAt(position), chunk < 0 ? undefined : chunk);
    assert(fromParts(partsOf(offsets)).equals(offsets));
  }
}
