/** Works out how to make one version of a sequence from those that a file has already. */

import { childAt, childCount } from "../storage/branch.ts";
import type { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { childBits, endOf, runOf, type SequenceBranch } from "../storage/sequence/spans.ts";
import type { Home, Lineage, Plan, Version } from "./bases.ts";
import { columnsOf, meetColumns, type PageSlice } from "./columns.ts";
import { Patches } from "./patches.ts";

export type Sequence = SequenceTree<unknown>;

/** A node, and the items that it spans. */
interface Placed {
  readonly node: unknown;
  readonly start: number;
  size: number;
}

/** A whole node that has a home in the file, or else neighbouring pages that are new to it. */
interface Part extends Placed {
  readonly home: Home<Sequence> | undefined;
}

/** At `index`, `removed` items give way to `length` others: copies of `source`, or else new. */
export interface Splice {
  readonly index: number;
  readonly removed: number;
  length: number;
  readonly source: Home<Sequence> | undefined;
}

export interface SequencePlan extends Plan {
  /** At indexes of the base. They are made first, so that a copy within the version has them. */
  readonly patches: Patches;
  readonly splices: readonly Splice[];
}

const SPLICE_COST = 3;

type Visitor = (node: unknown, start: number, size: number, height: number) => void;

function forEachChild(
  tree: Sequence,
  { node, start, size }: Placed,
  height: number,
  visit: Visitor,
) {
  const branch = node as SequenceBranch;
  const bits = childBits(tree.pageBits, height);
  for (let position = 0, from = 0; position < childCount(branch); position++) {
    const to = endOf(branch, position, bits, size);
    visit(childAt(branch, position), start + from, to - from, height - 1);
    from = to;
  }
}

/** The parts of a tree, in order. It looks only at nodes that are new to the file. */
export function survey(tree: Sequence, lineage: Lineage<Sequence>): Part[] {
  const columns = columnsOf(tree.format);
  const parts: Part[] = [];
  const visit: Visitor = (node, start, size, height) => {
    const home = lineage.meet(node, start);
    if (home !== undefined) parts.push({ node, start, size, home });
    else if (height > 0) forEachChild(tree, { node, start, size }, height, visit);
    else {
      meetColumns(lineage, columns, node);
      const last = parts.at(-1);
      if (last !== undefined && last.home === undefined) last.size += size;
      else parts.push({ node: undefined, start, size, home });
    }
  };
  if (tree.size > 0) visit(tree.root, 0, tree.size, tree.height);
  return parts;
}

/** The indexes, ascending, at which `base` has each of the nodes of `parts` that are easily found. */
function startsIn(base: Sequence, parts: readonly Part[]): Map<unknown, number[]> {
  const starts = new Map<unknown, number[]>();
  for (const { node, home } of parts) if (home !== undefined) starts.set(node, []);
  // Where most of the base is gone, searching it would cost more than the version is worth.
  const widest = parts.reduce((n, { size, home }) => n + 1 + (home ? 0 : size >> base.pageBits), 0);
  let row: Placed[] = starts.size > 0 ? [{ node: base.root, start: 0, size: base.size }] : [];
  for (let height = base.height; row.length > 0; height--) {
    const others = row.filter(({ node, start }) => !starts.get(node)?.push(start));
    if (height === 0 || others.length > widest) break;
    row = [];
    for (const other of others) {
      forEachChild(base, other, height, (node, start, size) => row.push({ node, start, size }));
    }
  }
  return starts;
}

/** The runs that hold `length` items from `position` on. */
export function runsOf(tree: Sequence, position: number, length: number): PageSlice[] {
  const runs: PageSlice[] = [];
  const end = position + length;
  const visit: Visitor = (node, start, size, height) => {
    const from = Math.max(start, position);
    const length = Math.min(start + size, end) - from;
    if (length <= 0) return;
    const page = height === 0 ? node : height === 1 ? runOf(node as SequenceBranch) : undefined;
    if (page === undefined) forEachChild(tree, { node, start, size }, height, visit);
    else runs.push({ page, offset: from - start, length, position: from });
  };
  visit(tree.root, 0, tree.size, tree.height);
  return runs;
}

/** Keeps the parts that `base` has in the same order, and fills the gaps between them. */
export function planSequence(
  tree: Sequence,
  parts: readonly Part[],
  base: Version<Sequence> | undefined,
): SequencePlan {
  const old = base?.state;
  const starts = old && startsIn(old, parts);
  const columns = columnsOf(tree.format);
  const splices: Splice[] = [];
  const patches = new Patches(tree.format);
  let cost = 0;

  function splice(index: number, removed: number, length: number, source?: Home<Sequence>): void {
    if (removed === 0 && length === 0) return;
    if (source === undefined) cost += length * columns.length;
    const last = splices.at(-1);
    if (last !== undefined && removed === 0 && continues(last, index, length, source)) {
      last.length += length;
    } else splices.push({ index, removed, length, source });
  }

  function sameAt(from: number, index: number): boolean {
    const [a, b] = [old!.locate(from), tree.locate(index)];
    return columns.every((c) => c.same(c.in(a.page), a.offset, c.in(b.page), b.offset));
  }

  /** New pages mostly hold what the pages that they replace held, on both sides of a splice. */
  function revise(from: number, removed: number, index: number, length: number): void {
    if (removed !== length) {
      while (removed > 0 && length > 0 && sameAt(from + removed - 1, index + length - 1)) {
        removed--;
        length--;
      }
    }
    const common = Math.min(removed, length);
    for (const { page, offset, length, position } of common > 0 ? runsOf(old!, from, common) : []) {
      const start = position - from + index;
      for (const run of runsOf(tree, start, length)) {
        const skipped = run.position - start;
        patches.compare(page, offset + skipped, { ...run, position: position + skipped });
      }
    }
    splice(index + common, removed - common, length - common);
  }

  /** How much of the base is accounted for, and the parts met since. */
  let from = 0;
  let gap: Part[] = [];
  function closeGap(to: number, end: number): void {
    const index = gap[0]?.start ?? end;
    if (gap.every(({ home }) => home === undefined)) revise(from, to - from, index, end - index);
    else gap.forEach((part, i) => splice(part.start, i > 0 ? 0 : to - from, part.size, part.home));
    gap = [];
  }

  for (const part of parts) {
    const found = starts?.get(part.node);
    const start = found?.find((start) => start >= from);
    if (start === undefined) {
      gap.push(found?.length ? { ...part, home: { version: base!, start: found[0] } } : part);
      continue;
    }
    if (start > from || gap.length > 0) closeGap(start, part.start);
    from = start + part.size;
  }
  closeGap(old?.size ?? 0, tree.size);
  return { splices, patches, cost: cost + patches.cost + SPLICE_COST * splices.length };
}

/** Whether `length` items at `index` just carry on from the `last` splice. */
function continues(last: Splice, index: number, length: number, source?: Home<Sequence>): boolean {
  if (last.index + last.length !== index || last.source?.version !== source?.version) return false;
  if (source === undefined) return true;
  // A version can copy from itself only what lies before the splice.
  const isReady = source.version.record.number !== undefined || source.start + length <= last.index;
  return isReady && last.source!.start + last.length === source.start;
}
