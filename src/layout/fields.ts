/** `getField` and `setField`: by column in a struct, and otherwise on the stored object. */

import { isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { copyFields, type Fields, setField } from "../support/fields.ts";
import { refuseTransient } from "../support/phase.ts";
import { isStruct, structOf } from "./columns.ts";
import type { PageFormat } from "./page_format.ts";
import type { StructPage } from "./struct_format.ts";

/** One field of the value at `offset` in `page`. With no page, it only checks the `name`. */
export function readField(
  format: PageFormat<unknown>,
  page: unknown,
  offset: number,
  name: PropertyKey,
): unknown {
  if (holdsObjects(format)) {
    return page === undefined ? undefined : (format.read(page, offset) as Fields)?.[name];
  }
  const struct = structOf(format);
  const position = struct.positionOf(name);
  return page === undefined ? undefined : struct.readField(page as StructPage, offset, position);
}

/**
 * Replaces one field of the value at `offset` in `page`. Only if that is a change does it call
 * `own`, for the page ready to be written. Says whether it was.
 */
export function writeField(
  format: PageFormat<unknown>,
  page: unknown,
  offset: number,
  name: PropertyKey,
  value: unknown,
  own: () => unknown,
): boolean {
  if (holdsObjects(format)) {
    const before = format.read(page, offset);
    const after = format.validate(withField(before, name, value));
    if (format.same(before, after)) return false;
    format.write(own(), offset, after);
    return true;
  }
  const struct = structOf(format);
  const position = struct.positionOf(name);
  const validated = struct.validateField(position, value);
  const before = struct.readField(page as StructPage, offset, position);
  if (struct.fields[position].same(before, validated)) return false;
  struct.writeField(own() as StructPage, offset, position, validated);
  return true;
}

function holdsObjects(format: PageFormat<unknown>): boolean {
  return !isStruct(format) && format.holdsReferences;
}

/** A copy of `holder` with one field replaced, or `holder` itself if it has that value already. */
function withField(holder: unknown, name: PropertyKey, value: unknown): unknown {
  if (!isPlainObject(holder) && !Array.isArray(holder)) {
    throw new TypeError(
      `Cannot set field ${describe(name)} of ${describe(holder)}: only a plain object or an ` +
        "array can be copied, so use `update` and build the new value",
    );
  }
  if (Object.hasOwn(holder, name) && Object.is((holder as Fields)[name], value)) return holder;
  refuseTransient(value);
  const copy = copyFields(holder as Fields);
  setField(copy, name, value);
  return copy;
}
