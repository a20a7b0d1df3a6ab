import { writeItem } from "../layout/access.ts";
import { type Branch, childAt, digitOf, EXTRA } from "../storage/branch.ts";
import type { CountedBranch } from "../storage/trie.ts";
import { generationBits, slotBits } from "./key.ts";
import type { SlotPage } from "./slot_page.ts";
import type { SlotTable } from "./slot_table.ts";

/** A shorter batch of inserts would gain nothing from an appender. */
const SHORTEST_BATCH = 8;

/**
 * A shortcut for building a collection, which it makes about twice as quick. It fills the rest of a
 * page of slots that no version has used, where each insert would otherwise choose the next slot
 * and walk to the same page.
 */
export class Appender<T> {
  /** The owned branches above the page, from the root down. */
  private readonly path: CountedBranch[] = [];
  private readonly page: SlotPage;
  private readonly root: unknown;
  private key: number;
  private revision: number;

  /** An appender that goes on from `key`, which was just inserted, if the next keys are sure. */
  static after<T>(table: SlotTable<T>, key: number): Appender<T> | undefined {
    const isBuilding = table.owner!.revision > SHORTEST_BATCH && slotBits(key) === table.size - 1 &&
      table.vacancies.isUnused(table.size) && generationBits(key) <= 1;
    return isBuilding ? new Appender(table, key) : undefined;
  }

  private constructor(table: SlotTable<T>, key: number) {
    const number = slotBits(key) >> table.pageBits;
    let node = this.root = table.root;
    for (let height = table.height; height > 0; height--) {
      this.path.push(node as CountedBranch);
      node = childAt(node as Branch, digitOf(number, height));
    }
    this.page = node as SlotPage;
    this.key = key;
    this.revision = table.owner!.revision;
  }

  /** Inserts a validated value and returns its key, unless anything else has happened since. */
  insert(table: SlotTable<T>, value: T): number | undefined {
    const { size: slot, config: { access, format, family, pageBits } } = table;
    const owner = table.owner!;
    const key = this.key + 1;
    const offset = slot & (1 << pageBits) - 1;
    const isUndisturbed = owner.revision === this.revision && slot === slotBits(key) &&
      table.owned && table.root === this.root;
    if (offset === 0 || !isUndisturbed || family?.claimUnused(slot) === false) return undefined;
    // The extra field of each branch above the page counts the entries under it.
    const path = this.path;
    for (let i = 0; i < path.length; i++) path[i][EXTRA]++;
    this.page.setKey(offset, key, 1);
    writeItem(access, format, this.page.values, offset, value);
    table.vacancies.frontier = table.size = slot + 1;
    owner.altered = true;
    this.revision = ++owner.revision;
    return this.key = key;
  }
}
