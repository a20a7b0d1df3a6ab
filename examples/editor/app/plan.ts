/** The state that the editor keeps a history of, and its edits. Nothing here touches the page. */
import { diff, type History, type RampTable, type Vector } from "@firn/collections";

/** One version of the map. Versions share all that an edit did not touch. */
export interface Plan {
  /** For each county, an index into `DISTRICTS`. */
  readonly districts: Vector<number>;
  /** For each ring, its points as x, y, x, y... */
  readonly outlines: RampTable<number>;
}

/** What never changes, and so stays out of the history. */
export interface Atlas {
  readonly counties: readonly County[];
  readonly countyOfRing: readonly number[];
  readonly start: Plan;
}

export interface County {
  readonly name: string;
  /** The rows of `outlines` that are its borders, islands and holes. */
  readonly rings: readonly number[];
  readonly kmPerUnit: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where a point is stored: its row of `outlines`, and the offset of its x in that row. */
export interface Corner {
  readonly ring: number;
  readonly offset: number;
}

export const DISTRICTS = [
  { name: "Pacific", color: "#5b9bd5" },
  { name: "Mountain", color: "#e9a15b" },
  { name: "Plains", color: "#8cbf72" },
  { name: "Gulf", color: "#e07a72" },
  { name: "Great Lakes", color: "#9d8bd0" },
  { name: "Mid-South", color: "#e8c95a" },
  { name: "South Atlantic", color: "#52b7ae" },
  { name: "Mid-Atlantic", color: "#e592bb" },
  { name: "New England", color: "#a98c74" },
] as const;

export function paint(history: History<Plan>, counties: Iterable<number>, district: number): void {
  history.edit((plan) => {
    for (const county of counties) plan.districts.set(county, district);
  });
}

export function pointAt({ outlines }: Plan, { ring, offset }: Corner): Point {
  const row = outlines.getOrThrow(ring);
  return { x: row[offset], y: row[offset + 1] };
}

/** Every corner at `point`. Neighbours each store their common border, so there may be several. */
export function cornersAt({ outlines }: Plan, { x, y }: Point): Corner[] {
  const corners: Corner[] = [];
  outlines.forEach((row, ring) => {
    for (let offset = 0; offset < row.length; offset += 2) {
      if (row[offset] === x && row[offset + 1] === y) corners.push({ ring, offset });
    }
  });
  return corners;
}

export function moveCorners(history: History<Plan>, corners: Corner[], { x, y }: Point): void {
  history.edit((plan) => {
    for (const { ring, offset } of corners) {
      const row = Array.from(plan.outlines.getOrThrow(ring));
      row.splice(offset, 2, x, y);
      plan.outlines.set(ring, row);
    }
  });
}

/** The counties that differ between two plans. `diff` skips the storage that they share. */
export function changedCounties(atlas: Atlas, before: Plan, after: Plan): Set<number> {
  const counties = new Set<number>();
  for (const change of diff(before, after)) {
    if (change.type !== "splice") continue;
    // No edit adds or removes a row, so each splice replaces rows where they are.
    for (let row = change.index; row < change.index + change.inserted.length; row++) {
      counties.add(change.field === "outlines" ? atlas.countyOfRing[row] : row);
    }
  }
  return counties;
}
