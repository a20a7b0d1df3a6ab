/** Makes a class's table of members and costs from the doc comments of those members. */

/** A public member of a class, its own or inherited. */
export interface Member {
  name: string;
  comment: string;
  isStatic: boolean;
  isMethod: boolean;
  isGetter: boolean;
  isOnPrototype: boolean;
  /** The class or interface that declares it. */
  owner: string;
  /** The name of the owner in the reference, where only what is exported has a page. */
  ownerPage?: string;
}

/** A class that an entry point exports. */
export interface ExportedClass {
  name: string;
  /** A key of `exports` in deno.json. */
  entry: string;
  path: string;
  comment: string;
  members: Member[];
}

// The markers are unused link definitions, because `deno doc` would print an HTML comment.
const START = "[//]: # (Made by `deno task reference:write`)";
const END = "[//]: # (End of the table)";
const NO_COST = "Other";
const USUAL_COSTS = ["O(1)", "O(log n)", "O(n)"];
const MIN_EXAMPLES = 60;

function linesOf(comment: string): string[] {
  return comment.slice(3, -2).replace(/^ *\* ?/gm, "").trim().split(/\r?\n/);
}

/** The end of a comment's first paragraph, from the sentence that starts with `O(`. */
export function costIn(comment: string): string | undefined {
  const [summary] = linesOf(comment).join("\n").split(/\n\n|\n@/);
  return summary.replaceAll("\n", " ").match(/(?:^|\. )(O\(.*?)\.?$/)?.[1];
}

function linkTo({ name, owner, ownerPage = owner, isStatic, isOnPrototype }: Member): string {
  // A link cannot name a member such as `[Symbol.iterator]`, so it leads to the owner's page.
  const path = name.startsWith("[") ? "" : `${isOnPrototype ? ".prototype" : ""}.${name}`;
  return `{@link ${ownerPage}${path} ${isStatic ? `${owner}.` : ""}${name}}`;
}

/** The usual costs from cheap to dear, each followed by those that begin like it. */
function byCost(a: string, b: string): number {
  const rank = (cost: string) => {
    const index = USUAL_COSTS.findIndex((usual) => cost.startsWith(usual));
    return index >= 0 ? index : USUAL_COSTS.length + Number(cost === NO_COST);
  };
  return rank(a) - rank(b) || (a < b ? -1 : 1);
}

/** A browser makes the column as narrow as it can, and would break `O(log n)` in two. */
function cellOf(cost: string): string {
  return cost.replace(/O\(.*?\)/g, (term) => term.replaceAll(" ", "&nbsp;")).replaceAll("|", "\\|");
}

/** One row for each cost. There are none if the page says everything without a table. */
function rowsOf({ name, members }: ExportedClass): string[] {
  if (members.every(({ ownerPage, comment }) => ownerPage === name && !costIn(comment))) return [];
  const links = new Map<string, string[]>();
  const inOrder = members.toSorted((a, b) =>
    Number(b.isStatic) - Number(a.isStatic) || a.name.localeCompare(b.name, "en")
  );
  for (const member of inOrder) {
    const cost = costIn(member.comment);
    // The page shows its own members anyway.
    if (cost === undefined && member.ownerPage === name) continue;
    links.set(cost ?? NO_COST, [...links.get(cost ?? NO_COST) ?? [], linkTo(member)]);
  }
  return [...links.keys()].sort(byCost)
    .map((cost) => `| ${cellOf(cost)} | ${links.get(cost).join(", ")} |`);
}

/** The class's doc comment with a fresh table, which goes between the text and the tags. */
export function commentWithTable(exported: ExportedClass): string {
  const lines = linesOf(exported.comment);
  const [start, end] = [lines.indexOf(START), lines.indexOf(END)];
  const rows = rowsOf(exported);
  if (start < 0 && rows.length === 0) return exported.comment;
  if (start >= 0) lines.splice(start - 1, end - start + 2);

  const [text, tags = ""] = lines.join("\n").split(/\n(@.*)/s);
  const table = [START, "", "| Cost | Members |", "| --- | --- |", ...rows, "", END].join("\n");
  const body = [text.trim(), rows.length > 0 && table, tags].filter(Boolean).join("\n\n");
  return ["/**", ...body.split("\n").map((line) => ` * ${line}`.trimEnd()), " */"].join("\n");
}

/** Costs are stated throughout the main entry point, and for the collections of the others. */
function needsCosts({ entry, members }: ExportedClass): boolean {
  return entry === "." || members.some(({ name }) => name === "[Symbol.iterator]");
}

/** What the doc comments of `classes` lack. */
export function commentProblems(classes: ExportedClass[]): string[] {
  const problems = new Set<string>();
  const examples = new Set<string>();
  for (const exported of classes) {
    if (commentWithTable(exported) !== exported.comment) {
      problems.add(`The table of ${exported.name} is stale: run \`deno task reference:write\``);
    }
    for (const { name, comment, owner, ownerPage, isMethod, isGetter } of exported.members) {
      if (!ownerPage) problems.add(`${owner} has no page: add it to the namespace Inherited`);
      if (isMethod && /^ *\* @example/m.test(comment)) examples.add(`${owner}.${name}`);
      const hasCost = (isMethod || isGetter) && name !== "[Symbol.toStringTag]";
      if (hasCost && needsCosts(exported) && !costIn(comment)) {
        problems.add(`${owner}.${name} has no cost: end its summary with one, such as "O(1)."`);
      }
    }
  }
  if (examples.size < MIN_EXAMPLES) {
    problems.add(`Only ${examples.size} methods have an example: at least ${MIN_EXAMPLES} must`);
  }
  return [...problems];
}
