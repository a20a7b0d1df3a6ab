import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { RampTable } from "@firn/collections";
import { stateOf } from "../../src/collection/collection.ts";
import { checkTree } from "../support/invariants.ts";
import { layouts } from "../support/layouts.ts";
import { checkModel } from "../support/ragged_model.ts";
import { range } from "../support/random.ts";
import { widths } from "../support/widths.ts";

function inspect(table, rows) {
  checkTree(stateOf(table).rows, (_, block, size) => assertEquals(block.size, size));
  const middle = rows.length >> 1;
  const lengthOf = (some) => some.reduce((total, row) => total + row.length, 0);
  assertEquals(table.valueCount(), lengthOf(rows));
  if (rows.length === 0) return;
  const start = lengthOf(rows.slice(0, middle));
  assertEquals(table.rangeOf(middle), { start, end: start + rows[middle].length });
  const cursor = table.cursor();
  cursor.seek(middle);
  assertEquals([...cursor.values].slice(cursor.start, cursor.end), rows[middle]);
}

for (const [width, atWidth, scale] of widths) {
  describe(`RampTable against arrays, with many versions, at ${width}`, () => {
    for (const [name, layout, sample] of layouts) {
      // Rows are empty, short, or on either side of the length at which they leave their block.
      const lengthOf = (pick) => pick(scale * 2) === 0 ? 250 + pick(12) : pick(2) * pick(6);
      const subject = {
        from: (rows) => RampTable.from(rows, { layout }),
        item: (pick) => range(lengthOf(pick), () => sample(pick(10_000))),
        plain: (row) => [...row],
        inspect,
      };
      it(`in ${name}`, () => atWidth(() => checkModel(subject, scale, scale === 4 ? 6 : 1)));
    }
  });
}
