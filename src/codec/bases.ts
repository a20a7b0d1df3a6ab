/** Finds, for each version, an earlier one to write it as a difference from. */

/** A state that has been written. It can be built on once its record has a number. */
export interface Version<S> {
  readonly state: S;
  readonly record: { readonly number: number | undefined };
  /** The latest versions whose newest shared node came from this one. */
  readonly followers: Version<S>[];
}

/** The first version that had a node, and the index at which the node starts there. */
export interface Home<S> {
  readonly version: Version<S>;
  readonly start: number;
}

/** A way to write a version. */
export interface Plan {
  /** About how many values and positions it writes. */
  readonly cost: number;
}

const MAX_FOLLOWERS = 3;
/** Up to this size, one edit can leave a version with no node of the one before. */
const SMALL_SIZE = 256;

/** The versions of one file that could share storage. */
export class Lineage<S> {
  readonly #homes = new Map<unknown, Home<S>>();
  /** The latest small versions that had no node in common with any other. */
  readonly #loners: Version<S>[] = [];
  #current: Version<S> | undefined = undefined;
  /** Of the versions that gave a node to the current one, the last in the file. */
  #anchor: Version<S> | undefined = undefined;
  #firstSurvey: (() => void) | undefined = undefined;

  /** Turns to the next version. Its nodes are to be met, and then its plan chosen. */
  begin(state: S, record: Version<S>["record"]): void {
    this.#current = { state, record, followers: [] };
    this.#anchor = undefined;
  }

  /**
   * Like `begin`, for a state that cannot have one node twice. `survey` meets its nodes, and for
   * the first version that can wait until there is a second.
   */
  beginDistinct(state: S, record: Version<S>["record"], survey: () => void): void {
    this.#firstSurvey?.();
    this.#firstSurvey = this.#current === undefined ? survey : undefined;
    this.begin(state, record);
    if (this.#firstSurvey === undefined) survey();
  }

  /** The home of a node. If it has none that can be referred to, it is at home here from now on. */
  meet(node: unknown, start = 0): Home<S> | undefined {
    const home = this.#homes.get(node);
    if (home?.version === this.#current) return home;
    const number = home?.version.record.number;
    if (number === undefined) {
      this.#homes.set(node, { version: this.#current!, start });
      return undefined;
    }
    if (number > (this.#anchor?.record.number ?? -1)) this.#anchor = home!.version;
    return home;
  }

  /**
   * The cheapest plan, and the version that it builds on. Shared nodes point to the anchor. Edits
   * that keep returning to one page pass no node on, so its followers are tried too.
   */
  choose<P extends Plan>(size: number, plan: (base?: Version<S>) => P): [P, Version<S>?] {
    let base = this.#anchor;
    let best = plan(base);
    const rivals = base?.followers ?? (size <= SMALL_SIZE ? this.#loners : []);
    for (const rival of rivals) {
      if (rival.record.number === undefined) continue;
      const other = plan(rival);
      if (other.cost < best.cost) [best, base] = [other, rival];
    }
    if (rivals.unshift(this.#current!) > MAX_FOLLOWERS) rivals.pop();
    return [best, base];
  }
}

/** How a record names a version: 0 for none, or for the one that is being written. */
export function referenceTo(version: Version<unknown> | undefined): number {
  return (version?.record.number ?? -1) + 1;
}
