import { current, isDraft, original } from "immer";
import { type Child, IMMER_STATE, WRAPPER, Wrapper } from "./wrapper.ts";

type AnySet = Set<unknown>;

/** The wrapper of a draft of a `Set`. The key of a member is the member, as the draft holds it. */
export class SetWrapper extends Wrapper<AnySet> {
  readonly proxy: AnySet = new SetProxy(this);
  readonly #shown = new Map<unknown, unknown>();
  #wasIterated = false;

  /** In the base, a member that the draft holds as a draft is its original. */
  read(set: AnySet, member: unknown): unknown {
    const value = set !== this.target && isDraft(member) ? original(member as never) : member;
    return set.has(value) ? value : undefined;
  }

  store(member: unknown): void {
    this.target.add(member);
  }

  override children(): Child[] {
    if (!this.#wasIterated && !this.isWritten) return [];
    return Array.from(this.target, (held) => ({ key: held, held, given: this.givenFor(held) }));
  }

  fill(copy: AnySet, _: AnySet, finals: ReadonlyMap<unknown, unknown>): void {
    for (const member of finals.values()) copy.add(member);
  }

  /** A member cannot be replaced without losing its place, so the parent shows a whole new set. */
  protected override show({ held }: Child, value: unknown): void {
    this.#shown.set(held, value);
  }

  protected override presentValue(): unknown {
    if (this.#shown.size === 0) return super.presentValue();
    const presentOf = (held: unknown) =>
      this.#shown.get(held) ?? (isDraft(held) ? current(held) : held);
    return new Set(Array.from(this.target, presentOf));
  }

  givenFor(held: unknown): unknown {
    this.#wasIterated = true;
    return this.host.expose(held, this.base!.has(held), false);
  }

  heldFor(given: unknown): unknown {
    return this.host.wrapperOf(given)?.handle ?? given;
  }
}

/** What the recipe gets for a `Set`. Its own storage stays empty. */
class SetProxy extends Set<unknown> {
  readonly #wrapper: SetWrapper;

  constructor(wrapper: SetWrapper) {
    super();
    this.#wrapper = wrapper;
  }

  static {
    // The runtime's `union` and its like would read the empty storage.
    const comparisons = ["isSubsetOf", "isSupersetOf", "isDisjointFrom"];
    const combinations = ["union", "intersection", "difference", "symmetricDifference"];
    for (const name of [...comparisons, ...combinations].filter((name) => name in Set.prototype)) {
      Reflect.set(this.prototype, name, function (this: SetProxy, other: AnySet) {
        return operate(name, this, other);
      });
    }
  }

  get [WRAPPER](): SetWrapper {
    return this.#wrapper;
  }

  get [IMMER_STATE](): unknown {
    return this.#wrapper.immerState();
  }

  override get size(): number {
    return this.#wrapper.target.size;
  }

  override has(member: unknown): boolean {
    return this.#wrapper.target.has(this.#wrapper.heldFor(member));
  }

  override add(member: unknown): this {
    const wrapper = this.#wrapper;
    wrapper.isWritten ||= !this.has(member);
    wrapper.store(wrapper.heldFor(member));
    return this;
  }

  override delete(member: unknown): boolean {
    const wrapper = this.#wrapper;
    const existed = wrapper.target.delete(wrapper.heldFor(member));
    wrapper.isWritten ||= existed;
    return existed;
  }

  override clear(): void {
    this.#wrapper.isWritten ||= this.size > 0;
    this.#wrapper.target.clear();
  }

  override *values(): SetIterator<unknown> {
    for (const held of this.#wrapper.target) yield this.#wrapper.givenFor(held);
  }

  override keys(): SetIterator<unknown> {
    return this.values();
  }

  override *entries(): SetIterator<[unknown, unknown]> {
    for (const member of this) yield [member, member];
  }

  override [Symbol.iterator](): SetIterator<unknown> {
    return this.values();
  }

  override forEach(visit: (value: unknown, key: unknown, set: this) => void, self?: unknown): void {
    for (const member of this) visit.call(self, member, member, this);
  }
}

/** Runs one of the runtime's operations on two sets, where a draft counts as its original. */
function operate(name: string, set: AnySet, other: AnySet): unknown {
  const members = new Map<unknown, unknown>();
  const originalOf = (member: unknown) => {
    const value = isDraft(member) ? original(member) : member;
    members.set(value, member);
    return value;
  };
  const [right, left] = [other, set].map((each) => new Set(Array.from(each.keys(), originalOf)));
  const result = Reflect.get(left, name).call(left, right);
  return result instanceof Set
    ? new Set(Array.from(result, (value) => members.get(value)))
    : result;
}
