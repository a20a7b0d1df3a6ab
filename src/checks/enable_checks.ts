import { IdMap, TransientIdMap } from "../id_map/id_map.ts";
import { Arena, TransientArena } from "../keyed/arena.ts";
import { SecondaryMap, TransientSecondaryMap } from "../keyed/secondary_map.ts";
import { Slab, TransientSlab } from "../keyed/slab.ts";
import { SlotMap, TransientSlotMap } from "../keyed/slot_map.ts";
import { ClumpedOffsets, Offsets } from "../offsets/offsets.ts";
import { RampTable, TransientRampTable } from "../ramp_table/ramp_table.ts";
import { SortedMap, TransientSortedMap } from "../sorted_map/sorted_map.ts";
import { SortedSet, TransientSortedSet } from "../sorted_set/sorted_set.ts";
import { checks } from "../support/dev_checks.ts";
import { TransientVector, Vector } from "../vector/vector.ts";
import { Chunked, TransientChunked } from "../views/chunked.ts";
import { Select, TransientSelect } from "../views/select.ts";
import { Sparse, TransientSparse } from "../views/sparse.ts";
import { checkArguments, checkSetOptions, checkUpdates } from "./arguments.ts";
import { refuseAssignments } from "./assignments.ts";
import { watchWrites } from "./lost_writes.ts";
import { prototypesOf, type Undo } from "./methods.ts";

/** One token for each call of `enableChecks` that has not been undone. */
const requests = /* @__PURE__ */ new Set<object>();
let uninstall: Undo | undefined;

/**
 * Turns on checks for development, until the function that this returns is called. They make these
 * mistakes throw a `TypeError`, where they would otherwise pass silently:
 *
 * - Changing a stored object in place. The plain objects and arrays that enter a collection or a
 *   history's state from now on are frozen deeply, at a cost that follows what is new.
 * - A write that would be lost: `items[0] = x`, or a write to a frozen collection inside a recipe
 *   whose result is dropped.
 * - An unknown option, or an `untracked` or `restored` name that the state lacks.
 * - Arguments that an array would have used, as in `push(8, 9)`.
 *
 * Calls nest: the checks stay on until each has been undone. They apply to this thread alone.
 *
 * @example
 * ```ts
 * import { assertThrows } from "@std/assert";
 * import { enableChecks, Vector } from "@firn/collections";
 *
 * const disable = enableChecks();
 * const points = Vector.from([{ x: 0 }]);
 * assertThrows(() => points.getOrThrow(0).x = 9, TypeError);
 * disable();
 * ```
 */
export function enableChecks(): () => void {
  const request = {};
  requests.add(request);
  checks.enabled = true;
  uninstall ??= install();
  return () => {
    if (!requests.delete(request) || requests.size > 0) return;
    checks.enabled = false;
    uninstall!();
    uninstall = undefined;
  };
}

function install(): Undo {
  const classes = [
    ...[Vector, TransientVector, RampTable, TransientRampTable, Offsets, ClumpedOffsets],
    ...[Chunked, TransientChunked, Select, TransientSelect, Sparse, TransientSparse],
    ...[Slab, TransientSlab, Arena, TransientArena, SlotMap, TransientSlotMap],
    ...[SecondaryMap, TransientSecondaryMap, IdMap, TransientIdMap],
    ...[SortedMap, TransientSortedMap, SortedSet, TransientSortedSet],
  ];
  const prototypes = prototypesOf(classes);
  const undos = [
    checkArguments(prototypes),
    checkUpdates(prototypes),
    checkSetOptions(),
    watchWrites([...classes, ...prototypes]),
    refuseAssignments(),
  ];
  // In reverse, since some methods are wrapped twice.
  return () => undos.reverse().forEach((undo) => undo());
}
