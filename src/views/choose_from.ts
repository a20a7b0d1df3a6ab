import { checkInteger, checkIterable, isPromiseLike } from "../support/checks.ts";
import { plural } from "../support/describe.ts";
import { checkOptions } from "../support/dev_checks.ts";
import type { ItemOf } from "./source.ts";

/**
 * One value on offer to a chooser. Only the very objects that a call offered count in that call.
 *
 * @typeParam T The type of the value.
 */
export interface Choice<T> {
  /** The value on offer. */
  readonly value: T;
  /** Keeps an object literal from compiling as a choice. It does not exist at run time. */
  readonly "~choice": true;
}

/** What a chooser is offered: a tuple of choices for a tuple of values, or else an array. */
export type Offer<Values> = Values extends readonly unknown[]
  ? { -readonly [At in keyof Values]: Choice<Values[At]> }
  : Values extends Iterable<infer T> ? Choice<T>[]
  : never;

/** `Count` of `T` as a tuple, for a literal count up to 64, or else an array. */
export type Several<T, Count extends number, Found extends T[] = []> = number extends Count ? T[]
  : Count extends Found["length"] ? Found
  : Found["length"] extends 64 ? T[]
  : Several<T, Count, [...Found, T]>;

/** What a chooser returns: `Count` choices or, with no count, any iterable of them. */
export type Picks<T, Count extends number> = number extends Count ? Iterable<Choice<T>>
  : Readonly<Several<Choice<T>, Count>>;

/** The options of {@linkcode chooseFrom}. */
export interface ChooseOptions<Count extends number> {
  /** How many values must be chosen. By default any number may be, none included. */
  readonly count?: Count;
}

/**
 * Lets code that you do not control pick some of `values`, and returns those in the order picked.
 * O(n).
 *
 * @throws {RangeError} If `count` is more than there are values, or the chooser picks another
 * number.
 * @throws {TypeError} If the chooser returns a choice that it made up, kept from another call or
 * picked twice.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { chooseFrom } from "@firn/collections";
 *
 * const [first, second] = chooseFrom(["oak", "ash", "elm"], ([a, , c]) => [c, a], { count: 2 });
 * assertEquals([first, second], ["elm", "oak"]);
 * ```
 */
export function chooseFrom<
  Values extends Iterable<unknown> | [],
  Count extends number = number,
>(
  values: Values,
  chooser: (choices: Offer<Values>) => NoInfer<Picks<ItemOf<Values>, Count>>,
  options?: ChooseOptions<Count>,
): Several<ItemOf<Values>, Count>;
/** With a chooser that returns a promise, the result is a promise too, and a bad choice rejects it. */
export function chooseFrom<
  Values extends Iterable<unknown> | [],
  Count extends number = number,
>(
  values: Values,
  chooser: (choices: Offer<Values>) => PromiseLike<NoInfer<Picks<ItemOf<Values>, Count>>>,
  options?: ChooseOptions<Count>,
): Promise<Several<ItemOf<Values>, Count>>;
export function chooseFrom(
  values: Iterable<unknown>,
  chooser: (choices: never) => unknown,
  options: ChooseOptions<number> = {},
): unknown {
  checkIterable("choose from", values);
  checkOptions(options, ["count"]);
  const { count } = options;
  const choices = Array.from(values, (value) => Object.freeze({ value }));
  if (count !== undefined) checkInteger("choose a count of", count, 0, choices.length);
  const offered = new Set<unknown>(choices);
  const picks = chooser(choices as never);
  const accept = (chosen: unknown) => valuesOf(chosen as Iterable<unknown>, offered, count);
  return isPromiseLike(picks) ? Promise.resolve(picks).then(accept) : accept(picks);
}

function valuesOf(picks: Iterable<unknown>, offered: Set<unknown>, count?: number): unknown[] {
  checkIterable("read choices from", picks);
  const taken = new Set<unknown>();
  const values = Array.from(picks, (pick, position) => {
    if (!offered.has(pick) || taken.has(pick)) {
      const fault = taken.has(pick) ? "it was chosen already" : "this call did not offer it";
      throw new TypeError(`Cannot accept the choice at position ${position}: ${fault}`);
    }
    taken.add(pick);
    return (pick as Choice<unknown>).value;
  });
  if (count === undefined || values.length === count) return values;
  throw new RangeError(`Cannot accept ${plural(values.length, "choice")}: expected ${count}`);
}
