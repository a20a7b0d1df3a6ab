/** The record of a `SlotMap` family. Each of its versions refers to it, so they share it again. */

import { Family, SLOT_COUNT } from "../keyed/saving.ts";
import type { Reader } from "./reader.ts";
import { readGenerations, writeGenerations } from "./vacancies.ts";
import type { Writer } from "./writer.ts";

/** A damaged file could hand a record's object to the user, so a family loads as an empty token. */
const families = /* @__PURE__ */ new WeakMap<object, Family>();

export function writeFamily(out: Writer, family: Family): void {
  out.uint(family.reached);
  writeGenerations(out, family.records());
}

export function readFamily(input: Reader): object {
  const family = new Family(input.uint("a count of used slots", SLOT_COUNT));
  readGenerations(input, (slot, generation) => family.record(slot, generation));
  const token = {};
  families.set(token, family);
  return token;
}

/** The family that the next value of a record stands for. */
export function takeFamily(input: Reader): Family {
  return families.get(input.value() as object) ?? input.fail("has no family");
}
