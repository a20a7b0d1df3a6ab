/**
 * A spliced page that is not in its tree yet. Typing and pushing return to one page, so their
 * versions share every branch, and copy no path until they move on. It is never written.
 */
export class PendingPage {
  declare readonly page: unknown;
  declare readonly start: number;
  declare readonly length: number;
  /** How many more items it has than the page that it will replace. */
  declare readonly growth: number;

  constructor(page: unknown, start: number, length: number, growth: number) {
    this.page = page;
    this.start = start;
    this.length = length;
    this.growth = growth;
  }
}
