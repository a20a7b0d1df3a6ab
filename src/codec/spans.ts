/** Ascending sets of positions, saved as the gaps and lengths of their spans. */

import { addSpan, type Span } from "../layout/saving.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

export function writeSpans(out: Writer, spans: readonly Span[]): void {
  const joined: Span[] = [];
  for (const { position, length } of spans) addSpan(joined, position, length);
  out.uint(joined.length);
  let end = 0;
  for (const { position, length } of joined) {
    out.uint(position - end);
    out.uint(length - 1);
    end = position + length;
  }
}

/** Reads spans that lie below `bound`. */
export function readSpans(input: Reader, bound: number): Span[] {
  const spans: Span[] = [];
  for (let left = input.count("spans"), end = 0; left > 0; left--) {
    const position = end + input.uint("a gap", bound - end - 1);
    const length = 1 + input.uint("a length", bound - position - 1);
    spans.push({ position, length });
    end = position + length;
  }
  return spans;
}
