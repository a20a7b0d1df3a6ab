/** The record of a sequence: patches and splices, on an earlier version or on nothing. */

import type { PageFormat } from "../layout/page_format.ts";
import { valuesPackedAt, watchPacking } from "../ramp_table/saving.ts";
import * as sequences from "../storage/sequence/saving.ts";
import { splice } from "../vector/writes.ts";
import { bytesOfValues, bytesPerPage } from "./costs.ts";
import { ItemQueue, writeItems } from "./items.ts";
import { readLayout, writeLayout } from "./layouts.ts";
import { readPatches } from "./patches.ts";
import type { Reader } from "./reader.ts";
import { sequenceDelta } from "./sequence_delta.ts";
import { columnAdder } from "./versions.ts";
import type { Writer } from "./writer.ts";

/** A copy cuts and joins trees, which takes about as much as this many splices. */
const SPLICES_PER_COPY = 4;

/** Only trees of one `group` are tried as each other's bases. */
export function writeSequence(out: Writer, tree: sequences.SequenceTree, group: unknown): void {
  const { format } = tree;
  const bases = out.basesOf<sequences.SequenceTree>(group, format.name);
  bases.begin(tree, out.record);
  const originOf = (node: unknown, start: number) => bases.findOrAdd(node, start);
  const segments = sequences.segmentsOf(tree, originOf, columnAdder(bases, format));
  const { delta, base } = bases.choose(tree.size, (base) => sequenceDelta(base, tree, segments));
  out.reference(base);
  if (base === undefined) writeLayout(out, format);
  else delta.patches.write(out);
  out.uint(delta.splices.length);
  let end = 0;
  for (const { index, removed, length, source } of delta.splices) {
    out.uint(index - end);
    out.uint(removed);
    out.uint(length);
    out.uint(source === undefined ? 0 : source.start + 1);
    if (source === undefined) writeItems(out, format, sequences.slicesOf(tree, index, length));
    else out.reference(source.version);
    end = index + length;
  }
}

/** `formatFor` gives the format of the items, from that of the layout. */
export function readSequence(
  input: Reader,
  readReference: () => sequences.SequenceTree | undefined,
  formatFor = (layout: PageFormat<unknown>) => layout,
): sequences.SequenceTree {
  const base = readReference();
  const tree = base?.fork() ?? new sequences.SequenceTree(formatFor(readLayout(input)));
  if (base !== undefined) applyPatches(input, tree);
  for (let left = input.count("splices"), end = 0; left > 0; left--) {
    const index = end + input.uint("a gap", tree.size - end);
    const removed = input.uint("a count of removed items", tree.size - index);
    input.charge(bytesToSplice(tree, index, index + removed));
    const length = input.uint("a count of inserted items", sequences.MAX_SIZE);
    const start = input.uint("a start", sequences.MAX_SIZE) - 1;
    const inserted = start < 0
      ? readItems(input, tree.format, length)
      : copyItems(input, readReference() ?? tree, tree.format, start, length);
    splice(tree, index, removed, inserted);
    end = index + length;
  }
  tree.seal();
  return tree;
}

function bytesToSplice(tree: sequences.SequenceTree, start: number, end: number): number {
  const packed = valuesPackedAt(tree, start) + valuesPackedAt(tree, end);
  return bytesPerPage(tree.format) + bytesOfValues(tree.format, packed);
}

/** Only some writes make a page of rows pack its values again, so each is charged afterwards. */
function applyPatches(input: Reader, tree: sequences.SequenceTree): void {
  let packedByLastWrite = () => 0;
  const chargeLastWrite = () => input.charge(bytesOfValues(tree.format, packedByLastWrite()));
  readPatches(input, tree.format, tree.size, (index, count) => {
    chargeLastWrite();
    const slice = sequences.ownSlice(tree, index, count);
    packedByLastWrite = watchPacking(tree, slice.page);
    return slice;
  });
  chargeLastWrite();
}

function copyItems(
  input: Reader,
  source: sequences.SequenceTree,
  format: PageFormat<unknown>,
  start: number,
  length: number,
): sequences.SequenceTree {
  if (source.format !== format) input.fail("copies items of another layout");
  if (start + length > source.size) input.fail(`copies past the end of ${source.size} items`);
  input.charge(SPLICES_PER_COPY * bytesToSplice(source, start, start + length));
  return source.slice(start, start + length);
}

function readItems(input: Reader, format: PageFormat<unknown>, length: number) {
  const items = new ItemQueue(input, format, length);
  const pageCount = length >>> format.pageBits;
  if (pageCount === 0 || items.isList) return items.take(length);
  // Whole pages are filled by column, which builds no object for a struct.
  const tree = sequences.treeOfPages(format, pageCount, (size, bulk) => items.takePage(size, bulk));
  tree.splice(tree.size, tree.size, items.take(length - tree.size));
  tree.seal();
  return tree;
}
