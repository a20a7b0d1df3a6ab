import { extraOf, FIRST_CHILD } from "../branch.ts";
import { runOf } from "./runs.ts";
import { childBits, type SequenceBranch, type TreeRoot } from "./spans.ts";

/** A lower tree is walked about as fast as it is looked up. */
const MIN_HEIGHT = 3;
/** An index is made after one walk for every 16 items, which have cost more than it does. */
const ITEMS_PER_WALK_BITS = 4;

/** Walks since an index was last made. All trees share the count, so no version needs a field. */
let walks = 0;

/**
 * A flat list of the runs of a large numeric tree that is read much and not written. A random read
 * waits for memory, and the processor overlaps those waits only if each read takes few
 * instructions. A lookup here takes few enough; a walk from the root does not.
 */
export class ReadIndex {
  /** The same list with only the runs of doubles, so that reading those sees one type of array. */
  readonly doubles: (Float64Array | undefined)[];

  /** Item `i` is in `runs[i >> bits]`, unless that branch has no run. */
  private constructor(private readonly runs: unknown[], readonly bits: number) {
    this.doubles = runs.map((run) => run instanceof Float64Array ? run : undefined);
  }

  /** Counts a walk down `tree`, and says whether it is time to give the tree an index. */
  static isDue(tree: TreeRoot<unknown>): boolean {
    if (tree.height < MIN_HEIGHT || ++walks <= tree.size >> ITEMS_PER_WALK_BITS) return false;
    walks = 0;
    return true;
  }

  /** The index of a tree, if it has a run and is dense above its lowest branches. */
  static of({ root, height, pageBits }: TreeRoot<unknown>): ReadIndex | undefined {
    let branches = [root as SequenceBranch];
    for (; height > 1; height--) {
      if (branches.some((branch) => extraOf(branch) !== null)) return undefined;
      branches = branches.flatMap((branch) => branch.slice(FIRST_CHILD) as SequenceBranch[]);
    }
    const runs = branches.map(runOf);
    return runs.some(Boolean) ? new ReadIndex(runs, childBits(pageBits, 2)) : undefined;
  }

  /** The item at `index` of `tree`, or `undefined` if it is in no run. */
  read<T>(tree: TreeRoot<T>, index: number): T | undefined {
    const run = this.runs[index >> this.bits];
    return run === undefined ? undefined : tree.format.read(run, index & (1 << this.bits) - 1);
  }
}
