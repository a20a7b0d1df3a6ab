/** The counties of the United States, from the Census Bureau's maps as `us-atlas` packages them. */
import { feature } from "topojson-client";
import atlas from "us-atlas/counties-albers-10m.json" with { type: "json" };

export interface AtlasCounty {
  /** The five-digit FIPS code. */
  readonly id: string;
  readonly name: string;
  /** The name of its state. */
  readonly state: string;
  /** Each outline and hole as x, y, x, y..., on a map of 975 by 610. The last point joins the first. */
  readonly rings: number[][];
}

type Polygon = [x: number, y: number][][];
interface Feature {
  id: string;
  properties: { name: string };
  geometry:
    | { type: "Polygon"; coordinates: Polygon }
    | { type: "MultiPolygon"; coordinates: Polygon[] };
}

export function loadCounties(): AtlasCounty[] {
  const { states, counties } = atlas.objects;
  const stateNames = new Map(states.geometries.map(({ id, properties }) => [id, properties.name]));
  const features: Feature[] = feature(atlas, counties).features;
  return features.map(({ id, properties, geometry }) => {
    const rings = geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat();
    return {
      id,
      name: properties.name,
      state: stateNames.get(id.slice(0, 2))!,
      rings: rings.map((ring) => ring.slice(0, -1).flat()),
    };
  });
}
