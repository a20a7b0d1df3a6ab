/**
 * One live page keeps its whole block alive. So when `updateColumns` replaces most pages of a block
 * and leaves a few alone, frame after frame, those few can hold many times their own size.
 */

import type { Columnar, StructColumns } from "./columnar.ts";
import { isMostlyUnused } from "./pool.ts";

/** Copies the columns out of each block that `state` makes little use of, so that it can be freed. */
export function moveStragglers(format: StructColumns, state: Columnar): void {
  const used = new Map<ArrayBufferLike, number>();
  forEachPacked(format, state, ({ buffer, byteLength }) => {
    used.set(buffer, (used.get(buffer) ?? 0) + byteLength);
  });
  for (const [buffer, bytes] of used) if (!isMostlyUnused(buffer, bytes)) used.delete(buffer);
  if (used.size === 0) return;
  forEachPacked(format, state, (column, position, field) => {
    if (!used.has(column.buffer)) return;
    const page = state.ownValues(position) as unknown[];
    // A sorted map's spans show its pages as they were before this call wrote to them.
    if (format.columnOf(page, field) !== column) return;
    format.replaceColumn(page, field, format.fields[field].copy(column, false));
  });
}

/** Visits each column that is a typed array, with the position of an entry in its page. */
function forEachPacked(
  format: StructColumns,
  state: Columnar,
  visit: (column: ArrayBufferView, position: number, field: number) => void,
): void {
  let previous: unknown;
  state.forEachSpan(({ page, offset, position }) => {
    // A page with vacant slots has several spans.
    if (position - offset === previous) return;
    previous = position - offset;
    for (let field = 0; field < format.fields.length; field++) {
      const column = format.columnOf(page, field);
      if (ArrayBuffer.isView(column)) visit(column, position, field);
    }
  });
}
