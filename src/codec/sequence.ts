/** The record of a sequence: patches and splices, on an earlier version or on nothing. */

import { stateOf } from "../collection/collection.ts";
import type { PageFormat } from "../layout/page_format.ts";
import type { RowPage } from "../ramp_table/row_format.ts";
import { branchWidth } from "../storage/branch.ts";
import { MAX_SIZE, SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { branchOver, childBits, type SizedNode } from "../storage/sequence/spans.ts";
import { BULK_PAGES } from "../storage/sequence/stitch.ts";
import { splice } from "../vector/writes.ts";
import { partsOf } from "../views/parts.ts";
import { referenceTo } from "./bases.ts";
import { bytesPerPage, repackedBytes, rowBytesAt } from "./costs.ts";
import { Items, writeItems } from "./items.ts";
import { readLayout, writeLayout } from "./layouts.ts";
import { readPatches } from "./patches.ts";
import type { Reader } from "./reader.ts";
import { planSequence, runsOf, type Sequence, survey } from "./sequence_delta.ts";
import type { Writer } from "./writer.ts";

/** A copy cuts and joins trees, which rebuilds about this many paths. */
const PATHS_PER_COPY = 4;

/** The tree of a `Vector`, or that of the rows of a `RampTable`. */
export function treeUnder(front: object): Sequence {
  const parts = partsOf(front);
  return parts?.kind === "RampTable" ? parts.rows : stateOf(front);
}

export function writeSequence(out: Writer, tree: Sequence): void {
  const lineage = out.lineage<Sequence>(SequenceTree, tree.format.name);
  lineage.begin(tree, out.record);
  const parts = survey(tree, lineage);
  const [plan, base] = lineage.choose(tree.size, (base) => planSequence(tree, parts, base));
  out.uint(referenceTo(base));
  if (base === undefined) writeLayout(out, tree.format);
  else plan.patches.write(out);
  out.uint(plan.splices.length);
  let end = 0;
  for (const { index, removed, length, source } of plan.splices) {
    out.uint(index - end);
    out.uint(removed);
    out.uint(length);
    out.uint(source === undefined ? 0 : source.start + 1);
    if (source === undefined) writeItems(out, tree.format, runsOf(tree, index, length));
    else out.uint(referenceTo(source.version));
    end = index + length;
  }
}

/** `formatFor` gives the format of the items, from that of the layout. */
export function readSequence(
  input: Reader,
  formatFor = (layout: PageFormat<unknown>) => layout,
): Sequence {
  const base = input.earlier();
  const tree = base ? treeUnder(base).fork() : new SequenceTree(formatFor(readLayout(input)));
  if (base !== undefined) patch(input, tree);
  for (let left = input.count("splices"), end = 0; left > 0; left--) {
    const index = end + input.uint("a gap", tree.size - end);
    const removed = input.uint("a count of removed items", tree.size - index);
    input.charge(bytesPerPage(tree.format) + rowBytesAt(tree, index, index + removed));
    const length = input.uint("a count of inserted items", MAX_SIZE);
    const start = input.uint("a start", MAX_SIZE) - 1;
    if (start < 0) insertItems(tree, index, removed, new Items(input, tree.format, length), length);
    else splice(tree, index, removed, readCopy(input, tree, start, length));
    end = index + length;
  }
  tree.seal();
  return tree;
}

/** Few writes make a block of rows pack its values again, so that is accounted for afterwards. */
function patch(input: Reader, tree: Sequence): void {
  let lastWriteBytes = () => 0;
  readPatches(input, tree.format, tree.size, (index, wanted) => {
    input.charge(lastWriteBytes());
    const { page, offset, length } = tree.own(index);
    const { values } = page as RowPage;
    lastWriteBytes = () => repackedBytes(tree, page as RowPage, values);
    return { page, offset, length: Math.min(wanted, length - offset) };
  });
  input.charge(lastWriteBytes());
}

function readCopy(input: Reader, tree: Sequence, start: number, length: number): Sequence {
  const earlier = input.earlier();
  const source = earlier ? treeUnder(earlier) : tree;
  if (source.format !== tree.format) input.fail("copies items of another layout");
  if (start + length > source.size) input.fail(`copies past the end of ${source.size} items`);
  const seams = bytesPerPage(tree.format) + rowBytesAt(source, start, start + length);
  input.charge(PATHS_PER_COPY * seams);
  return source.slice(start, start + length);
}

function insertItems(tree: Sequence, index: number, removed: number, items: Items, length: number) {
  const pageCount = length >>> tree.pageBits;
  if (pageCount === 0 || items.isPlain && removed === tree.size) {
    return splice(tree, index, removed, items.take(length));
  }
  // Beside other items, a splice would first unpack all of these, at 8 bytes or more for each.
  if (items.isPlain) {
    return splice(tree, index, removed, SequenceTree.of(tree.format, items.take(length)));
  }
  const whole = treeOfPages(tree.format, pageCount, items);
  whole.splice(whole.size, whole.size, items.take(length - whole.size));
  whole.seal();
  splice(tree, index, removed, whole);
}

/** A dense tree of full pages. It is filled by column, so it builds no object for a struct. */
function treeOfPages(format: PageFormat<unknown>, pageCount: number, items: Items): Sequence {
  const { pageBits } = format;
  const size = 1 << pageBits;
  let row: SizedNode[] = [];
  while (row.length < pageCount) {
    row.push({ node: items.takePage(size, pageCount >= BULK_PAGES), size, owned: true });
  }
  let height = 0;
  while (row.length > 1) {
    const children = row;
    const bits = childBits(pageBits, ++height);
    row = [];
    for (let at = 0; at < children.length; at += branchWidth()) {
      row.push(branchOver(children.slice(at, at + branchWidth()), bits));
    }
  }
  const tree = new SequenceTree(format, undefined, row[0].node, row[0].size);
  tree.height = height;
  tree.owned = true;
  return tree;
}
