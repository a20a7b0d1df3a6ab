/** Invents a user's edits, and works out on plain arrays where they must lead. */
import { seeded } from "../support/seeded.ts";
import { DISTRICTS, type PlainCounty } from "./document.ts";

/** `county` counts the counties in the order in which they were added. */
export type Edit =
  | { type: "reassign"; county: number; district: number }
  | { type: "reshape"; county: number; ring: readonly number[] }
  | { type: "delete"; county: number }
  | { type: "add"; added: PlainCounty };

export interface Script {
  readonly edits: Edit[];
  /** Every county that there ever was, as it ends up: `undefined` if deleted. */
  readonly outcome: (PlainCounty | undefined)[];
}

export function inventEdits(start: readonly PlainCounty[], count: number): Script {
  const below = seeded(1);
  const outcome: Script["outcome"] = [...start];
  const live = start.map((_, county) => county);

  function invent(): Edit {
    const position = below(live.length);
    const county = live[position];
    const old = outcome[county]!;
    const roll = below(100);
    if (roll < 60) {
      const district = (old.district + 1 + below(DISTRICTS - 1)) % DISTRICTS;
      outcome[county] = { ...old, district };
      return { type: "reassign", county, district };
    }
    if (roll < 90) {
      // Moves a point, or adds one beside it.
      const [first, ...others] = old.rings;
      const at = 2 * below(first.length / 2);
      const ring = first.toSpliced(at, 2 * below(2), first[at] + 0.1, first[at + 1] - 0.1);
      outcome[county] = { ...old, rings: [ring, ...others] };
      return { type: "reshape", county, ring };
    }
    if (roll < 95) {
      outcome[county] = undefined;
      live.splice(position, 1);
      return { type: "delete", county };
    }
    const added = { ...start[below(start.length)], name: `County ${outcome.length}` };
    live.push(outcome.push(added) - 1);
    return { type: "add", added };
  }

  return { edits: Array.from({ length: count }, invent), outcome };
}
