/** The county map as a Firn document, and the four things that a user can do to it. */
import {
  type Editable,
  f64,
  type Index,
  type Infer,
  type Key,
  key,
  RampTable,
  SlotMap,
  struct,
  text,
  u16,
  u8,
} from "@firn/collections";
import { ringArea } from "../counties/geometry.ts";

export type CountyKey = Key<"county">;
type RingId = Index<"ring">;

export const DISTRICTS = 12;

export const countyLayout = struct({
  name: text,
  district: u8,
  area: f64,
  firstRing: key<RingId>(),
  ringCount: u16,
});
export type County = Infer<typeof countyLayout>;

export interface CountyMap {
  readonly counties: SlotMap<County, CountyKey>;
  /** A row of x, y, x, y... for each ring. A county's rings are neighbours. */
  readonly rings: RampTable<number, RingId>;
}

/** A county as plain data. */
export interface PlainCounty {
  readonly name: string;
  readonly district: number;
  readonly rings: readonly (readonly number[])[];
}

export const emptyMap: CountyMap = {
  counties: SlotMap.empty({ layout: countyLayout, key: key<CountyKey>() }),
  rings: RampTable.empty({ layout: f64, key: key<RingId>() }),
};

export function add(map: Editable<CountyMap>, { name, district, rings }: PlainCounty): CountyKey {
  const firstRing = map.rings.nextKey();
  for (const ring of rings) map.rings.push(ring);
  const area = rings.reduce((sum, ring) => sum + ringArea(ring), 0);
  return map.counties.insert({ name, district, area, firstRing, ringCount: rings.length });
}

export function remove(map: Editable<CountyMap>, county: CountyKey): void {
  // Its rows are emptied and not deleted, so that later rings keep their indexes.
  for (const id of ringIds(map.counties.take(county)!)) map.rings.set(id, []);
}

export function reassign(map: Editable<CountyMap>, county: CountyKey, district: number): void {
  map.counties.setField(county, "district", district);
}

/** Replaces a county's first ring. */
export function reshape(
  map: Editable<CountyMap>,
  county: CountyKey,
  ring: readonly number[],
): void {
  const { firstRing, area } = map.counties.getOrThrow(county);
  const growth = ringArea(ring) - ringArea(map.rings.getOrThrow(firstRing));
  map.rings.set(firstRing, ring);
  map.counties.setField(county, "area", area + growth);
}

export function toPlain(
  { counties, rings }: CountyMap,
  county: CountyKey,
): PlainCounty | undefined {
  const found = counties.get(county);
  if (found === undefined) return undefined;
  const { name, district } = found;
  return { name, district, rings: ringIds(found).map((id) => Array.from(rings.getOrThrow(id))) };
}

/** The area of each district, in a version of the map or in a snapshot of it. */
export function districtAreas(counties: { values(): Iterable<County> }): number[] {
  const areas = new Array(DISTRICTS).fill(0);
  for (const { district, area } of counties.values()) areas[district] += area;
  return areas;
}

function ringIds({ firstRing, ringCount }: County): RingId[] {
  return Array.from({ length: ringCount }, (_, i) => firstRing + i as RingId);
}
