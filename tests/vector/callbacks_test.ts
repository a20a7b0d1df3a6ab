import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { struct, u8, Vector } from "@firn/collections";
import { range } from "../support/random.ts";

describe("a callback that writes to the struct it is shown", () => {
  const rows = Vector.from(range(6, (n) => ({ n })), { layout: struct({ n: u8 }) });
  const spoil = (row, { n } = row) => (row.n = 300, n);
  const numbers = (vector) => vector.toArray().map(({ n }) => n);

  it("changes nothing that retain or filter keeps", () => {
    assertEquals(numbers(rows.retain((row) => spoil(row) % 2)), [1, 3, 5]);
    assertEquals(numbers(rows.filter((row) => spoil(row) % 2)), [1, 3, 5]);
  });

  it("changes nothing that a sort moves", () => {
    assertEquals(numbers(rows.sortBy((row) => -spoil(row))), [5, 4, 3, 2, 1, 0]);
    assertEquals(numbers(rows.sort((a, b) => spoil(a) * spoil(b) * 0)), range(6));
  });
});
