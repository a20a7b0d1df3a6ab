/** A layout is saved as JSON text: its name, or for a struct `[[field, layout], ...]`. */

import { formatFromData, formatToData } from "../layout/layout_data.ts";
import type { PageFormat } from "../layout/page_format.ts";
import { RowFormat } from "../ramp_table/saving.ts";
import { describe } from "../support/describe.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

/** About what a layout takes in memory, for each character of its text. */
const BYTES_PER_CHARACTER = 64;

const texts = /* @__PURE__ */ new WeakMap<object, string>();

/** The format of the layout that the user chose: for rows, that of their values. */
export function layoutIn(format: PageFormat<unknown>): PageFormat<unknown> {
  return format instanceof RowFormat ? format.values : format;
}

export function writeLayout(out: Writer, format: PageFormat<unknown>): void {
  if (!texts.has(format)) texts.set(format, JSON.stringify(formatToData(layoutIn(format))));
  out.value(texts.get(format));
}

export function readLayout(input: Reader): PageFormat<unknown> {
  const text = input.value();
  if (typeof text !== "string") input.fail(`has ${describe(text)} for a layout`);
  if (!input.formats.has(text)) {
    input.charge(text.length * BYTES_PER_CHARACTER);
    input.formats.set(text, formatFromData(JSON.parse(text), (fault) => input.fail(fault)));
  }
  return input.formats.get(text)!;
}
