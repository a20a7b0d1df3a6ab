import { assert } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  Chunked,
  ClumpedOffsets,
  Offsets,
  RampTable,
  Select,
  Sparse,
  u8,
  Vector,
} from "@firn/collections";
import { fromParts, partsOf } from "../../src/views/parts.ts";
import { layouts } from "../support/layouts.ts";
import { checkModel } from "../support/ragged_model.ts";
import { range } from "../support/random.ts";
import { widths } from "../support/widths.ts";

// Each of these makes a subject for the model out of the subject that it lies over.
const vector = (layout, sample) => ({
  from: (values) => Vector.from(values, { layout }),
  item: (pick) => sample(pick(10_000)),
  plain: (value) => value,
});
const rowsOf = (inner) => ({
  item: (pick) => range(pick(3) && pick(4), () => inner.item(pick)),
  plain: (row) => Array.from(row, (stored) => inner.plain(stored)),
});
const chunked = (inner, type = Offsets) => ({
  ...rowsOf(inner),
  from(rows) {
    const offsets = type.from(Offsets.fromSizes(rows.map((row) => row.length)));
    return Chunked.fromOffsets(offsets, inner.from(rows.flat()));
  },
});
const sparse = (inner) => ({
  item: (pick) => [pick(3), inner.item(pick)],
  plain: ([index, stored]) => [index, inner.plain(stored)],
  from(entries) {
    const data = inner.from(entries.map(([, value]) => value));
    return Sparse.fromIndexes(entries.map(([index]) => index), data, { dimension: 3 });
  },
});
const listed = (inner) => ({
  ...inner,
  from: (items) => Select.from(range(items.length).reverse(), inner.from(items.toReversed())),
});
const ranged = (inner) => ({
  ...inner,
  from: (items) => Select.fromRange({ start: items.length }, inner.from([...items, ...items])),
});

// With only two values, a diff of the data can line up in many wrong ways.
const bits = vector(u8, (n) => n % 2);
const table = { ...rowsOf(bits), from: (rows) => RampTable.from(rows, { layout: u8 }) };

const stacks = {
  "chunks of a vector": chunked(bits),
  "clumped chunks of a vector": chunked(bits, ClumpedOffsets),
  "chunks of chunks": chunked(chunked(bits, ClumpedOffsets)),
  "chunks of a table": chunked(table),
  "chunks of a sparse vector": chunked(sparse(bits)),
  "chunks of a selection": chunked(listed(bits)),
  "a selection of a vector": listed(bits),
  "a range of a vector": ranged(bits),
  "a selection of chunks": listed(chunked(bits)),
  "a range of a table": ranged(table),
  "a sparse vector": sparse(bits),
  "sparse chunks": sparse(chunked(bits)),
};

function inspect(sequence) {
  assert(fromParts(partsOf(sequence)).equals(sequence));
}

for (const [width, atWidth, scale] of widths) {
  describe(`Views against arrays, with many versions, at ${width}`, () => {
    const model = (subject, runs) =>
      atWidth(() => checkModel({ ...subject, inspect }, scale, runs));
    for (const [name, subject] of Object.entries(stacks)) {
      it(name, () => model(subject, scale === 4 ? 12 : 1));
    }
    for (const [name, layout, sample] of scale === 4 ? layouts : []) {
      const subject = chunked(sparse(listed(vector(layout, sample))));
      it(`chunks of a sparse selection, in ${name}`, () => model(subject, 1));
    }
  });
}
