import type { ReadonlyPage } from "../../layout/page_format.ts";

/** How many code units become a string at once. Each is an argument, and so takes stack. */
const BATCH = 4096;

/**
 * The items as one string, or `undefined` unless each is a string as short as a character. An
 * engine makes a string from codes quicker than it joins that many strings.
 */
export function joinCharacters(pages: Iterable<ReadonlyPage<unknown>>): string | undefined {
  const codes: number[] = [];
  let count = 0;
  let text = "";
  for (const page of pages) {
    count = copyCodes(page, codes, count);
    if (count < 0) return undefined;
    if (count < BATCH) continue;
    codes.length = count;
    text += String.fromCharCode.apply(null, codes);
    count = 0;
  }
  codes.length = count;
  return text + String.fromCharCode.apply(null, codes);
}

/** Writes a page's code units from `at` on. Returns where they end, or -1 if it is not text. */
function copyCodes(page: ReadonlyPage<unknown>, codes: number[], at: number): number {
  for (let i = 0; i < page.length; i++) {
    const item = page[i];
    if (typeof item !== "string" || item.length === 0 || item.length > 2) return -1;
    codes[at++] = item.charCodeAt(0);
    if (item.length === 2) codes[at++] = item.charCodeAt(1);
  }
  return at;
}
