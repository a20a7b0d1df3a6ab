/** Layouts as plain data, to save them or send them to another thread. It imports every layout. */

import { describe } from "../support/describe.ts";
import { formatOf, type Layout } from "./layout.ts";
import * as layouts from "./layouts.ts";
import type { PageFormat } from "./page_format.ts";
import { anyFormat } from "./reference_format.ts";
import { MAX_STRUCT_DEPTH, StructFormat } from "./struct_format.ts";

/** The name of a scalar layout, or the fields of a struct. Saved files hold this as JSON. */
export type LayoutData = string | [field: string, layout: LayoutData][];

/** Throws an error that ends in `problem`, such as `has the unknown layout "f65"`. */
type Fail = (problem: string) => never;

/** The scalar layout called `name`, if the package exports one. */
function layoutNamed(name: unknown): Layout<unknown> | undefined {
  const { key, struct: _, ...constants } = layouts;
  return [key(), ...Object.values(constants)].find((layout) => layout.name === name);
}

/** A format as data that JSON and `postMessage` can carry. */
export function formatToData(format: PageFormat<unknown>): LayoutData {
  if (!(format instanceof StructFormat)) return format.name;
  return format.names.map((name, i) => [name, formatToData(format.fields[i])]);
}

/** The reverse of `formatToData`. It checks `data`, which may come from a damaged file. */
export function formatFromData(data: unknown, fail: Fail = failToRead): PageFormat<unknown> {
  return data === anyFormat.name ? anyFormat : formatOf(parse(data, fail, 0));
}

function parse(data: unknown, fail: Fail, depth: number): Layout<unknown> {
  if (!Array.isArray(data)) {
    return layoutNamed(data) ?? fail(`has the unknown layout ${describe(data)}`);
  }
  if (depth === MAX_STRUCT_DEPTH) fail(`nests structs over ${MAX_STRUCT_DEPTH} deep`);
  const fields = data.map((field) => {
    const isField = Array.isArray(field) && field.length === 2 && typeof field[0] === "string";
    if (!isField) fail(`has ${describe(field)} for a field of a struct`);
    const [name, layout] = field;
    return [name, parse(layout, fail, depth + 1)];
  });
  const record = Object.fromEntries(fields);
  const names = Object.keys(record);
  if (fields.some(([name], i) => name !== names[i])) fail("repeats or misplaces a field");
  return layouts.struct(record);
}

function failToRead(problem: string): never {
  throw new TypeError(`Cannot read a layout from data that ${problem}`);
}
