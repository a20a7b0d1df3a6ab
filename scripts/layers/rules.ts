/** The rules for imports between the files of `src`. */

/** From the bottom up. The files directly in `src` are above all of them. */
const LAYERS = [
  ["support"],
  ["layout"],
  ["storage"],
  ["collection"],
  ["vector", "keyed", "sorted_map", "sorted_set", "id_map"],
  ["ramp_table", "views", "offsets"],
  ["state"],
  ["history"],
  ["codec", "autosave", "immer", "derive", "checks", "shared", "worker_pool"],
];

/** One file and another that it imports, as paths from `src`. */
export type Import = [from: string, to: string];

/** -1 for a folder that is in no layer. */
function layerOf(path: string): number {
  const [folder, ...rest] = path.split("/");
  if (rest.length === 0 || folder === "..") return LAYERS.length;
  return LAYERS.findIndex((layer) => layer.includes(folder));
}

/** The two entries of one folder, files or folders themselves, that an import goes between. */
function siblingsOf([from, to]: Import): string[] {
  const paths = [from, to].map((path) => path.split(/(?<=\/)/));
  const depth = paths[0].findIndex((part, i) => part !== paths[1][i]);
  return paths.map((parts) => parts.slice(0, depth + 1).join(""));
}

/** A cycle of files is a cycle of siblings in the folder that holds them all, so one search does. */
function cycles(imports: Import[]): string[] {
  const edges = new Map<string, Map<string, Import>>();
  for (const link of imports) {
    const [from, to] = siblingsOf(link);
    edges.set(from, (edges.get(from) ?? new Map()).set(to, link));
  }
  const problems: string[] = [];
  const seen = new Set<string>();
  const visit = (entry: string, trail: string[]) => {
    if (trail.includes(entry)) {
      const ring = trail.slice(trail.indexOf(entry));
      const steps = ring.map((from, i) => edges.get(from).get(ring[i + 1] ?? entry));
      const lines = steps.map(([from, to]) => `\n  ${from} imports ${to}`);
      problems.push(`A cycle through ${ring.join(", ")}:${lines.join("")}`);
    } else if (!seen.has(entry)) {
      seen.add(entry);
      for (const next of edges.get(entry)?.keys() ?? []) visit(next, [...trail, entry]);
    }
  };
  for (const entry of edges.keys()) visit(entry, []);
  return problems;
}

/** The folders that are in no layer, the imports that point up, and the cycles. */
export function importProblems(imports: Import[]): string[] {
  const strays = imports.flat().filter((path) => layerOf(path) < 0);
  const upward = imports.filter(([from, to]) => layerOf(from) >= 0 && layerOf(from) < layerOf(to));
  return [
    ...new Set(strays.map((path) => `${path.split("/")[0]}/ is in no layer: add it to LAYERS`)),
    ...upward.map(([from, to]) => `${from} imports ${to}, of a higher layer`),
    ...cycles(imports),
  ];
}
