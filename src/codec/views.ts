/** The records of the offsets and the views: some numbers, and the collections under them. */

import { Vector } from "../vector/vector.ts";
import { fromParts, partsOf, type RaggedParts } from "../views/parts.ts";
import { Select } from "../views/select.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

/** The parts of each class, in the order in which they are saved. */
const PARTS = {
  Offsets: { numbers: ["first"], values: ["sizes"] },
  ClumpedOffsets: { numbers: ["first"], values: ["counts", "totals"] },
  Chunked: { numbers: [], values: ["offsets", "data"] },
  Select: { numbers: ["start", "size"], values: ["target", "indexes"] },
  Sparse: { numbers: ["dimension"], values: ["indexes", "data"] },
} as const;

export type ViewName = keyof typeof PARTS;
type Parts = Record<string, unknown>;

/** The highest first offset. `fromParts` checks the other numbers against their own bounds. */
const MAX_NUMBER = Number.MAX_SAFE_INTEGER;
/** About the memory that checking one clump, or one index, needs until the check is over. */
const CLUMP_BYTES = 128, INDEX_BYTES = 16;
/** What the work of checking one clump is charged. */
const CLUMP_WORK = 16;

export function writeView(out: Writer, view: object): void {
  const parts = partsOf(view)!;
  const { numbers, values } = PARTS[parts.kind as ViewName];
  for (const name of numbers) out.uint((parts as Parts)[name] as number);
  for (const name of values) out.value((parts as Parts)[name]);
}

export function readView(input: Reader, kind: ViewName): object {
  const parts: Parts = { kind };
  for (const name of PARTS[kind].numbers) parts[name] = input.uint(`a ${name}`, MAX_NUMBER);
  for (const name of PARTS[kind].values) parts[name] = input.value();
  // A vector that repeats its pages is far longer than its bytes, and these checks read each item.
  const sizeOf = (part: unknown) => part instanceof Vector ? part.size : 0;
  input.checkRoom(sizeOf(parts.counts) * CLUMP_BYTES + sizeOf(parts.indexes) * INDEX_BYTES);
  if (parts.target instanceof Select) input.fail("selects from a selection");
  return fromParts(parts as RaggedParts, (clumps) => input.charge(clumps * CLUMP_WORK));
}
