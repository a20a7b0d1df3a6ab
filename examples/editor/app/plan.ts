/** The state that the editor keeps a history of, and its edits. Nothing here touches the page. */
import { History, RampTable, type SpliceChange, Vector } from "@firn/collections";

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

/** The counties that differ between two plans. */
export function changedCounties(atlas: Atlas, before: Plan, after: Plan): Set<number> {
  const painted = [...touchedRows(before.districts.diff(after.districts))]
    .filter((county) => before.districts.get(county) !== after.districts.get(county));
  const rings = [...touchedRows(before.outlines.diff(after.outlines))];
  return new Set([...painted, ...rings.map((ring) => atlas.countyOfRing[ring])]);
}

/**
 * No edit adds or removes a row, but `diff` may describe writes among repeating values as a removal
 * and an insert. The rows between those two have shifted, so they may differ too.
 */
function* touchedRows(splices: readonly SpliceChange<unknown>[]): Iterable<number> {
  let [row, shift] = [0, 0];
  for (const { index, removed, inserted } of splices) {
    if (shift === 0) row = index;
    while (row < index + inserted.length) yield row++;
    shift += inserted.length - removed.length;
  }
}

/** Loading finds damage, but cannot know whether sound bytes are a history of this map. */
export function checkFits(history: History<Plan>, { start }: Atlas): void {
  const fits = (plan?: Partial<Plan>) =>
    plan?.districts instanceof Vector && plan.districts.size === start.districts.size &&
    plan.outlines instanceof RampTable && plan.outlines.size === start.outlines.size;
  if (history instanceof History && history.steps().every(({ state }) => fits(state))) return;
  throw new TypeError("It is not a history of this map");
}
