/** Turns the county map into collections, with the Census Bureau's nine divisions as districts. */
import { f32, RampTable, u8, Vector } from "@firn/collections";
import { loadCounties } from "../counties/atlas.ts";
import type { Atlas } from "./app/plan.ts";

/** The FIPS codes of each district's states, in the order of `DISTRICTS`. */
const STATES = [
  [2, 6, 15, 41, 53],
  [4, 8, 16, 30, 32, 35, 49, 56],
  [19, 20, 27, 29, 31, 38, 46],
  [5, 22, 40, 48],
  [17, 18, 26, 39, 55],
  [1, 21, 28, 47],
  [10, 11, 12, 13, 24, 37, 45, 51, 54],
  [34, 36, 42],
  [9, 23, 25, 33, 44, 50],
];

/** The projection keeps areas. It draws the Earth's radius as 1,300 units, and Alaska smaller. */
const KM_PER_UNIT = 6371 / 1300;
const ALASKA_SCALE = 0.35;

export function buildAtlas(): Atlas {
  const source = loadCounties();
  let ringCount = 0;
  const counties = source.map(({ name, state, rings }) => ({
    name: `${name}, ${state}`,
    rings: rings.map(() => ringCount++),
    kmPerUnit: state === "Alaska" ? KM_PER_UNIT / ALASKA_SCALE : KM_PER_UNIT,
  }));
  const districts = source.map(({ id }) =>
    STATES.findIndex((states) => states.includes(Number(id.slice(0, 2))))
  );
  return {
    counties,
    countyOfRing: counties.flatMap(({ rings }, county) => rings.map(() => county)),
    start: {
      districts: Vector.from(districts, { layout: u8 }),
      outlines: RampTable.from(source.flatMap(({ rings }) => rings), { layout: f32 }),
    },
  };
}
