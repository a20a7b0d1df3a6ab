/** Hands out a projection as a collection of the same kind as its input. */

import { createLike, stateOf } from "../collection/collection.ts";
import { IdTable } from "../id_map/id_table.ts";
import { haveSameFutureKeys, withFutureKeys } from "../keyed/deriving.ts";
import { SlotTable } from "../keyed/slot_table.ts";
import type { Vacancies } from "../keyed/vacancies.ts";
import type { InputState } from "./projection.ts";
import type { Call } from "./selector.ts";

/**
 * A collection like `input` over `projected`, or the last result if that is no different. A slot
 * table gets `vacancies`, or else those of the input.
 */
export function versionOf(
  input: object,
  projected: InputState,
  last: Call<{ readonly result: object }> | undefined,
  vacancies?: Vacancies,
): object {
  const previous = last?.outcome.result;
  let isSame = projected === last?.projected;
  let state = projected;
  if (projected instanceof SlotTable) {
    const source = stateOf<typeof projected>(input);
    state = withFutureKeys(projected, source, vacancies ?? source.vacancies);
    isSame &&= haveSameFutureKeys(stateOf(previous!), state);
  } else if (projected instanceof IdTable && previous !== undefined) {
    // Under another index, the same entries can be in the same order but in other slots.
    const known = stateOf<typeof projected>(previous);
    isSame ||= projected.index !== known.index && projected.sameAs(known);
  }
  return isSame ? previous! : createLike(input, state);
}
