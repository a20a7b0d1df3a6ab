/**
 * Which US counties touch, as a graph in a RampTable: searched, edited and undone.
 * Run it with `deno run examples/adjacency.ts` or `bun examples/adjacency.ts`.
 */
import { neighbors } from "topojson-client";
import atlas from "us-atlas/counties-10m.json" with { type: "json" };
import { History, type Index, RampTable, type ReadonlyRampTable, u16 } from "@firn/collections";

type County = Index<"county">;

const shapes: { id: string; properties: { name: string } }[] = atlas.objects.counties.geometries;
const countyWith = (fips: string) => shapes.findIndex(({ id }) => id === fips) as County;
const nameOf = (county: County) => shapes[county].properties.name;

/** The counties on a shortest way from one to another, or `undefined` if there is no way. */
function route(graph: ReadonlyRampTable<number, County>, from: County, to: County) {
  const cameFrom = new Int32Array(graph.size).fill(-1);
  cameFrom[from] = from;
  const queue = [from];
  const row = graph.cursor();
  for (const county of queue) {
    row.seek(county);
    for (let i = row.start; i < row.end; i++) {
      const next = row.values[i] as County;
      if (cameFrom[next] !== -1) continue;
      cameFrom[next] = county;
      queue.push(next);
    }
  }
  if (cameFrom[to] === -1) return undefined;
  const way = [to];
  while (way[0] !== from) way.unshift(cameFrom[way[0]] as County);
  return way;
}

const history = new History(RampTable.from<number, County>(neighbors(shapes), { layout: u16 }));
const [losAngeles, manhattan, honolulu] = ["06037", "36061", "15003"].map(countyWith);

function report(title: string, to: County): void {
  const way = route(history.present, manhattan, to);
  const found = way
    ? `${way.length - 1} crossings, the last from ${nameOf(way.at(-2)!)}`
    : "no way";
  console.log(`${title}: Manhattan to ${nameOf(to)}, ${found}`);
}

console.log(`${history.present.size} counties, ${history.present.valueCount()} links`);
report("By land", losAngeles);
report("By land", honolulu);

history.edit((graph) => {
  graph.update(losAngeles, (row) => [...row, honolulu]);
  graph.update(honolulu, (row) => [...row, losAngeles]);
}, { label: "Open a ferry" });
report("With a ferry", honolulu);

history.edit((graph) => {
  for (const neighbour of graph.getOrThrow(losAngeles)) {
    graph.update(neighbour as County, (row) => [...row].filter((other) => other !== losAngeles));
  }
  graph.set(losAngeles, []);
}, { label: "Close Los Angeles" });
report("With Los Angeles closed", honolulu);

history.undo();
report("After one undo", honolulu);
history.undo();
report("After two", honolulu);
