/**
 * A version is saved as a delta: its differences from a base, which is an earlier version in the
 * same file. Shared nodes show which earlier version is likely to be closest.
 */

/** A version in the file. It can be a base once its record has a number. */
export interface SavedVersion<S> {
  readonly state: S;
  readonly record: { readonly number: number | undefined };
  /** The latest versions for which this one was the closest relative. */
  readonly successors: SavedVersion<S>[];
}

/** The first version that had a node, and in a sequence the index at which the node starts. */
export interface Origin<S> {
  readonly version: SavedVersion<S>;
  readonly start: number;
}

export interface Delta {
  /** About how many values and positions it takes to write. */
  readonly cost: number;
}

/** How many versions are tried as a base, besides the closest relative. */
const MAX_CANDIDATES = 3;
/** Up to this size, one edit can leave a version with no node of the one before. */
const SMALL_SIZE = 256;

/** Finds a base for each of some versions that could share storage. */
export class BaseFinder<S> {
  readonly #origins = new Map<unknown, Origin<S>>();
  /** The latest small versions that shared no node with an earlier one. */
  readonly #unrelated: SavedVersion<S>[] = [];
  #current: SavedVersion<S> | undefined = undefined;
  /** Of the versions that the current one has nodes from, the last in the file. */
  #closest: SavedVersion<S> | undefined = undefined;
  #addFirstNodes: (() => void) | undefined = undefined;

  /** Starts on the next version. Pass its nodes to `findOrAdd`, and then call `choose`. */
  begin(state: S, record: SavedVersion<S>["record"]): void {
    this.#current = { state, record, successors: [] };
    this.#closest = undefined;
  }

  /**
   * Like `begin`, for a state that cannot hold one node twice. `addNodes` passes its nodes to
   * `findOrAdd`. That is put off for the first version until there is a second, which is often never.
   */
  beginLazily(state: S, record: SavedVersion<S>["record"], addNodes: () => void): void {
    this.#addFirstNodes?.();
    this.#addFirstNodes = this.#current === undefined ? addNodes : undefined;
    this.begin(state, record);
    if (this.#addFirstNodes === undefined) addNodes();
  }

  /**
   * The origin of a node, if the current record can refer to it. It cannot refer to a record that
   * encloses it. Otherwise the node is new, and the current version becomes its origin.
   */
  findOrAdd(node: unknown, start = 0): Origin<S> | undefined {
    const origin = this.#origins.get(node);
    if (origin?.version === this.#current) return origin;
    const number = origin?.version.record.number;
    if (number === undefined) {
      this.#origins.set(node, { version: this.#current!, start });
      return undefined;
    }
    if (number > (this.#closest?.record.number ?? -1)) this.#closest = origin!.version;
    return origin;
  }

  /**
   * The cheapest delta for the current version, which has `size` entries, and its base. The closest
   * relative's successors are tried too: when each edit replaces the same page, a version shares
   * nothing with the one before it that it does not share with the first.
   */
  choose<D extends Delta>(
    size: number,
    deltaFrom: (base?: SavedVersion<S>) => D,
  ): { delta: D; base: SavedVersion<S> | undefined } {
    let base = this.#closest;
    let delta = deltaFrom(base);
    const candidates = base?.successors ?? (size <= SMALL_SIZE ? this.#unrelated : []);
    for (const candidate of candidates) {
      if (candidate.record.number === undefined) continue;
      const other = deltaFrom(candidate);
      if (other.cost < delta.cost) [delta, base] = [other, candidate];
    }
    if (candidates.unshift(this.#current!) > MAX_CANDIDATES) candidates.pop();
    return { delta, base };
  }
}
