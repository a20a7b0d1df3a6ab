/** Deltas of arrays, vectors and ramp tables: splices, at indexes of the base. */

import { diffTrees } from "../../storage/sequence/diff.ts";
import { diffItems, type Splice } from "../../storage/sequence/diff_items.ts";
import type { SequenceTree } from "../../storage/sequence/sequence_tree.ts";
import { checkInteger } from "../../support/checks.ts";
import { Vector, vectorOver } from "../../vector/vector.ts";
import { treeOf } from "../../vector/vector_reads.ts";
import { splice } from "../../vector/writes.ts";
import { fromParts, partsOf } from "../../views/parts.ts";
import { type Delta, type DeltaInput, type DeltaOutput, expect, samenessIn } from "./delta.ts";

/** More numbers or structs than this go to the codec, which writes them as bytes. */
const MAX_LISTED = 32;

/** The tree of a `Vector` or a `RampTable`. */
export function sequenceOf(value: unknown): SequenceTree | undefined {
  if (value instanceof Vector) return treeOf(value);
  const parts = partsOf(value as object);
  return parts?.kind === "RampTable" ? parts.rows : undefined;
}

function like(sequence: unknown, rows: SequenceTree): object {
  return sequence instanceof Vector ? vectorOver(rows) : fromParts({ kind: "RampTable", rows });
}

export function writeArray(out: DeltaOutput, base: unknown[], array: unknown[]): Delta {
  const splices: Splice<unknown>[] = [];
  diffItems(base, array, out.same, 0, splices);
  return writeSplices(out, splices, () => undefined);
}

export function writeSequence(out: DeltaOutput, base: object, sequence: object): Delta {
  const tree = sequenceOf(sequence)!;
  const { format } = tree;
  const most = !(sequence instanceof Vector) ? 0 : format.holdsReferences ? Infinity : MAX_LISTED;
  return writeSplices(
    out,
    diffTrees(sequenceOf(base)!, tree, samenessIn(out, format)),
    (start, count) => count > most ? like(sequence, tree.slice(start, start + count)) : undefined,
  );
}

/** `sliceToAttach` gives the inserted items as a collection, if they are not to be listed. */
function writeSplices(
  out: DeltaOutput,
  splices: readonly Splice<unknown>[],
  sliceToAttach: (start: number, count: number) => object | undefined,
): Delta {
  /** Where in the base each splice starts, and where each object that leaves it was. */
  const starts: number[] = [];
  const places = new Map<unknown, number>();
  let growth = 0;
  for (const { index, removed, inserted } of splices) {
    const start = index - growth;
    starts.push(start);
    removed.forEach((item, i) => typeof item === "object" && places.set(item, start + i));
    growth += inserted.length - removed.length;
  }
  const delta: Delta = ["splices"];
  splices.forEach(({ index, removed, inserted }, at) => {
    const slice = sliceToAttach(index, inserted.length);
    const items = slice !== undefined
      ? out.attach(slice)
      : inserted.map((item, i) =>
        places.has(item) ? ["moved", places.get(item)] : out.write(removed[i], item)
      );
    delta.push([starts[at], removed.length, items]);
  });
  return delta;
}

/**
 * Fills `array`, which is empty. It exists before its items, which may hold it. The splices may go
 * past the end of `base`, if the writer's was changed in place.
 */
export function readArray(input: DeltaInput, base: unknown[], array: unknown[], delta: Delta) {
  const itemAt = (index: number) => base[index];
  let end = 0;
  const isThere = (item: Delta) => !isMove(item) || originOf(item) < base.length;
  forEachSplice(delta, Infinity, (start, count, items) => {
    while (end < Math.min(start, base.length)) array.push(base[end++]);
    readItems(input, Infinity, itemAt, start, count, items)
      .forEach((item, i) => isThere(items[i]) && array.push(item));
    end = start + count;
  });
  while (end < base.length) array.push(base[end++]);
}

export function readSequence(input: DeltaInput, base: unknown, delta: Delta): object {
  const old = sequenceOf(base);
  expect(old, "it splices what is no sequence");
  const tree = old.fork();
  forEachSplice(delta, old.size, (start, count, items) => {
    const index = start + tree.size - old.size;
    if (typeof items === "number") {
      const slice = sequenceOf(input.attachment(items));
      expect(slice?.format.name === tree.format.name, "it inserts items of another layout");
      return splice(tree, index, count, slice);
    }
    const values = readItems(input, old.size, (at) => old.get(at), start, count, items)
      .map((value) => tree.format.validate(value));
    if (values.length !== count) splice(tree, index, count, values);
    else values.forEach((value, i) => tree.set(index + i, value));
  });
  tree.seal();
  return like(base, tree);
}

function forEachSplice(
  delta: Delta,
  size: number,
  visit: (start: number, count: number, items: Delta) => void,
): void {
  for (let at = 1, end = 0; at < delta.length; at++) {
    const [start, count, items] = delta[at];
    checkInteger("splice at", start, end, size);
    checkInteger("remove a count of", count, 0, size - start);
    visit(start, count, items);
    end = start + count;
  }
}

/** The items that take the place of `count` from `start` on, in a base of `size` items. */
function readItems(
  input: DeltaInput,
  size: number,
  itemAt: (index: number) => unknown,
  start: number,
  count: number,
  items: Delta[],
): unknown[] {
  return items.map((item, i) => {
    if (!isMove(item)) return input.read(i < count ? itemAt(start + i) : undefined, item);
    const origin = originOf(item);
    checkInteger("move the item at", origin, 0, size - 1);
    return itemAt(origin);
  });
}

function isMove(item: Delta): boolean {
  if (!Array.isArray(item)) return false;
  const [tag] = item;
  return tag === "moved";
}

/** Where in the base a moved item was. */
function originOf([, index]: Delta): number {
  return index;
}
