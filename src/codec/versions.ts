/** How the record of a version begins: with its base. */

import type { PageFormat } from "../layout/page_format.ts";
import type { BaseFinder, Delta, SavedVersion } from "./bases.ts";
import { columnsOf } from "./columns.ts";
import type { Writer } from "./writer.ts";

type Visit = (node: unknown) => void;

type Stored = { format: PageFormat<unknown>; size: number };
type NodeVisitor<S> = (tree: S, isNew: (node: unknown) => boolean, visitPage: Visit) => void;

/** Chooses a base for a map's `tree` among those of its `group`, and writes the reference to it. */
export function writeBase<S extends Stored, D extends Delta>(
  out: Writer,
  tree: S,
  group: unknown,
  visitNewNodes: NodeVisitor<S>,
  deltaFrom: (base: S | undefined, tree: S) => D,
): { delta: D; base: SavedVersion<S> | undefined } {
  const bases = out.basesOf<S>(group, tree.format.name);
  bases.beginLazily(tree, out.record, () => {
    visitNewNodes(tree, (node) => !bases.findOrAdd(node), columnAdder(bases, tree.format));
  });
  const chosen = bases.choose(tree.size, (base) => deltaFrom(base?.state, tree));
  out.reference(chosen.base);
  return chosen;
}

/** Passes the columns of a new page of structs to `bases`, since an old page may share them. */
export function columnAdder<S>(bases: BaseFinder<S>, format: PageFormat<unknown>): Visit {
  const columns = columnsOf(format);
  return (page) => {
    for (const { path } of columns) {
      if (path.pageIn(page) !== page) bases.findOrAdd(path.pageIn(page));
    }
  };
}
