/** What a report holds, and how two of them add up. */

/** What one workload measured. */
export interface Result {
  readonly module: string;
  readonly name: string;
  readonly unit: "ns" | "B";
  /** For each contender, Firn first, its figure in each run. */
  readonly figures: Record<string, number[]>;
}

/** The results on one runtime, as `report.ts --save` writes them. */
export interface Report {
  readonly runtime: string;
  readonly machine: string;
  readonly results: Result[];
}

export function firnOf({ figures }: Result): number[] {
  return Object.values(figures)[0];
}

/** A contender's figure over Firn's, in each run. Figures of different runs are never compared. */
export function ratiosOf(result: Result, contender: string): number[] {
  return result.figures[contender].map((figure, run) => figure / firnOf(result)[run]);
}

export function findResult({ results }: Report, module: string, name: string): Result | undefined {
  return results.find((result) => result.module === module && result.name === name);
}

/** Adds the runs of `more` to `report`, and returns all that it then has of that workload. */
export function addRuns(report: Report, more: Result): Result {
  const result = findResult(report, more.module, more.name);
  if (result === undefined) report.results.push(more);
  else for (const name in result.figures) result.figures[name].push(...more.figures[name]);
  return result ?? more;
}
