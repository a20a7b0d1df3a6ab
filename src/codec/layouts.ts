/** A layout is saved as JSON text: its name, or for a struct `[[field, layout], ...]`. */

import { formatOf, type Layout, layoutOf } from "../layout/layout.ts";
import * as layouts from "../layout/layouts.ts";
import type { PageFormat } from "../layout/page_format.ts";
import { StructFormat } from "../layout/struct_format.ts";
import { RowFormat } from "../ramp_table/row_format.ts";
import { describe } from "../support/describe.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

type Description = string | [name: string, layout: Description][];

const MAX_DEPTH = 32;
/** About what a layout takes in memory, for each character of its description. */
const BYTES_PER_CHARACTER = 64;

const texts = /* @__PURE__ */ new WeakMap<object, string>();

export function writeLayout(out: Writer, format: PageFormat<unknown>): void {
  if (!texts.has(format)) texts.set(format, JSON.stringify(descriptionOf(format)));
  out.value(texts.get(format));
}

function descriptionOf(format: PageFormat<unknown>): Description {
  if (format instanceof RowFormat) return descriptionOf(format.values);
  if (!(format instanceof StructFormat)) return format.name;
  return format.names.map((name, i) => [name, descriptionOf(format.fields[i])]);
}

export function readLayout(input: Reader): PageFormat<unknown> {
  const text = input.value();
  if (typeof text !== "string") input.fail(`has ${describe(text)} for a layout`);
  if (!input.formats.has(text)) {
    input.charge(text.length * BYTES_PER_CHARACTER);
    const description = JSON.parse(text);
    input.formats.set(
      text,
      formatOf(description === "any" ? undefined : parse(input, description)),
    );
  }
  return input.formats.get(text)!;
}

/** The options that give a new collection `format`. */
export function optionsFor(format: PageFormat<unknown>): { layout?: Layout<unknown> } {
  return format === formatOf(undefined) ? {} : { layout: layoutOf(format) };
}

function parse(input: Reader, description: unknown, depth = 0): Layout<unknown> {
  if (!Array.isArray(description)) {
    const { key, struct: _, ...plain } = layouts;
    const layout = [key(), ...Object.values(plain)].find(({ name }) => name === description);
    return layout ?? input.fail(`has the unknown layout ${describe(description)}`);
  }
  if (depth === MAX_DEPTH) input.fail(`nests structs over ${MAX_DEPTH} deep`);
  const fields = description.map((field) => {
    const isField = Array.isArray(field) && field.length === 2 && typeof field[0] === "string";
    if (!isField) input.fail(`has ${describe(field)} for a field of a struct`);
    return [field[0], parse(input, field[1], depth + 1)];
  });
  const record = Object.fromEntries(fields);
  const names = Object.keys(record);
  if (fields.some(([name], i) => name !== names[i])) input.fail("repeats or misplaces a field");
  return layouts.struct(record);
}
