import type { MapState } from "../collection/map/state.ts";
import type { Owner } from "../storage/state.ts";
import { checkInteger } from "../support/checks.ts";
import type { DifferenceVisitor, Sameness } from "../support/equality.ts";
import { everyChangedSlot } from "./compare.ts";
import { generationBits, isKey, SLOT_COUNT, slotBits } from "./key.ts";
import { type TableConfig, VACANT } from "./slot_page.ts";
import { type SlotLocation, SlotTrie } from "./slot_trie.ts";
import { NONE, Vacancies } from "./vacancies.ts";

/**
 * The state of a `Slab`, an `Arena`, a `SlotMap` or a `SecondaryMap`: its entries, and what it must
 * remember of vacant slots so that a dead key stays dead.
 */
export class SlotTable<T = unknown> extends SlotTrie<T, number> implements MapState<T, number> {
  // With `declare`, the constructor sets each field once.
  declare readonly config: TableConfig<T>;
  declare vacancies: Vacancies;
  declare owner: Owner | undefined;

  constructor(
    config: TableConfig<T>,
    vacancies: Vacancies = new Vacancies(),
    root?: unknown,
    height?: number,
    size?: number,
  ) {
    super(root, height, size);
    this.config = config;
    this.vacancies = vacancies;
    this.owner = undefined;
  }

  fork(): this {
    this.owned = false;
    this.vacancies.share();
    return new SlotTable(this.config, this.vacancies, this.root, this.height, this.size) as this;
  }

  sameAs(base: this): boolean {
    if (this.differsAtLastWrite(base)) return false;
    return this.sameEntries(base, this.format.samenessWith(base.format));
  }

  seal(): void {
    this.vacancies.share();
  }

  get(key: unknown): T | undefined {
    return this.read(key);
  }

  locate(key: unknown): SlotLocation | undefined {
    return this.locateKey(key);
  }

  explainMissing(key: unknown): string | undefined {
    const occupant = isKey(key) ? this.keyAt(slotBits(key)) : VACANT;
    if (occupant !== VACANT) {
      return `its slot in the ${this.config.kind.name} holds key ${occupant}`;
    }
  }

  sameEntries(other: this, same: Sameness<T>): boolean {
    return this.size === other.size && everyChangedSlot(this, other, same, () => false);
  }

  forEachDifference(other: this, same: Sameness<T>, report: DifferenceVisitor<T, number>): void {
    everyChangedSlot(this, other, same, (slot) => {
      const mine = this.keyAt(slot);
      const theirs = other.keyAt(slot);
      if (mine === theirs) report.update(mine, this.read(mine)!, other.read(mine)!);
      else {
        if (mine !== VACANT) report.delete(mine, this.read(mine)!);
        if (theirs !== VACANT) report.insert(theirs, other.read(theirs)!);
      }
      return true;
    });
  }

  /** Returns `key` if this kind could hold it, or throws. `action` completes "Cannot ...". */
  checkKey(action: string, key: unknown): number {
    const { issuesKeys, hasGenerations } = this.config.kind;
    const last = issuesKeys && !hasGenerations ? SLOT_COUNT - 1 : Number.MAX_SAFE_INTEGER;
    checkInteger(action, key, hasGenerations ? SLOT_COUNT : 0, last);
    return key as number;
  }

  obstacleTo(key: unknown): string | undefined {
    const occupant = this.keyAt(slotBits(this.checkKey("insert key", key)));
    if (occupant !== VACANT) return `the slot of key ${key} holds key ${occupant}`;
  }

  /** Stores `value` under a checked key, in place of whatever its slot holds. */
  add(key: number, value: T): void {
    const occupant = this.keyAt(slotBits(key));
    if (occupant === key) this.write(key, value);
    else this.occupy(key + 0, value, occupant); // A key is never -0.
  }

  /** Gives `key` the slot that another key, or `VACANT`, has now. No later insert will choose it. */
  occupy(key: number, value: T, occupant: number): void {
    const { config, owner } = this;
    if (config.kind.issuesKeys) {
      const vacancies = this.ownVacancies();
      const slot = slotBits(key);
      if (occupant === VACANT) vacancies.claim(key);
      else vacancies.remember(slot, generationBits(occupant));
      if (slot === vacancies.frontier) vacancies.frontier++;
      config.family?.record(slot, generationBits(key));
      // Even if the entry is removed again, the next key is no longer what it was.
      if (owner !== undefined) owner.altered ||= !(owner.base as this).pageOf(key);
    }
    this.put(key, value, occupant === VACANT ? 1 : 0);
  }

  removeAt({ key }: SlotLocation): void {
    if (this.config.kind.issuesKeys) this.ownVacancies().free(key);
    this.remove(key, this.vacancies.reservedPages);
  }

  clear(): void {
    if (this.size === 0) return;
    if (this.config.kind.issuesKeys) {
      this.forgetVacancies(this.liveKeys());
      this.markAltered();
    }
    this.dropAll(this.config);
  }

  ownVacancies(): Vacancies {
    if (this.vacancies.shared) this.vacancies = this.vacancies.fork();
    return this.vacancies;
  }

  /** Forgets what is reserved and the order of reuse, but not that old keys, or `dead`, are dead. */
  forgetVacancies(dead: readonly number[]): void {
    const { vacancies } = this;
    const next = new Vacancies(undefined, NONE, 0, vacancies.floor);
    for (const [slot, generation] of vacancies.generations()) {
      // If the slot's live key is as high, the record adds nothing. Counting it would make the
      // floor depend on how the writes were batched.
      if (generation > generationBits(this.keyAt(slot))) next.absorb(slot, generation);
    }
    for (const key of dead) next.absorb(slotBits(key), generationBits(key));
    const isChange = vacancies.newest !== NONE || vacancies.reservedPages > 0 ||
      next.floor !== vacancies.floor;
    if (isChange) this.markAltered();
    this.vacancies = next;
  }

  /** Notes a change that the entries do not show, so that `freeze` makes a new version. */
  markAltered(): void {
    if (this.owner !== undefined) this.owner.altered = true;
  }
}
