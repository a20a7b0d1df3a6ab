import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import fc from "fast-check";
import { isDeepStrictEqual } from "node:util";
import { Timeline, Vector } from "@firn/collections";
import { describeNesting } from "../support/conformance.ts";
import { check } from "../support/random.ts";

describeNesting("Timeline", (value) => Timeline.from(value));

it("equals agrees with Node on plain data", () => {
  const data = fc.jsonValue({ maxDepth: 3 }).map((value) => JSON.stringify(value));
  check(fc.property(data, data, fc.boolean(), (a, b, isCopy) => {
    const [left, right] = [JSON.parse(a), JSON.parse(isCopy ? a : b)];
    assertEquals(Vector.from([left]).equals(Vector.from([right])), isDeepStrictEqual(left, right));
  }));
});
