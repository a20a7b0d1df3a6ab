/** The records of the offsets and the views: some numbers, and the collections under them. */

import { Vector } from "../vector/vector.ts";
import { fromParts, partsOf, type RaggedParts } from "../views/parts.ts";
import { Select } from "../views/select.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

/** The parts of each kind, in the order in which they are saved. */
const PARTS = {
  Offsets: { numbers: ["first"], values: ["sizes"] },
  ClumpedOffsets: { numbers: ["first"], values: ["counts", "totals"] },
  Chunked: { numbers: [], values: ["offsets", "data"] },
  Select: { numbers: ["start", "size"], values: ["target", "indexes"] },
  Sparse: { numbers: ["dimension"], values: ["indexes", "data"] },
} as const;

export type ViewKind = keyof typeof PARTS;
type Parts = Record<string, unknown>;

/** A first offset can be this. `fromParts` holds the other numbers to their own bounds. */
const MAX_NUMBER = Number.MAX_SAFE_INTEGER;
/** About what checking one clump or one index takes, for a moment, in memory and in work. */
const CLUMP_BYTES = 128, INDEX_BYTES = 16, CLUMP_WORK = 16;

export function writeView(out: Writer, view: object): void {
  const parts = partsOf(view)!;
  const { numbers, values } = PARTS[parts.kind as ViewKind];
  for (const name of numbers) out.uint((parts as Parts)[name] as number);
  for (const name of values) out.value((parts as Parts)[name]);
}

export function readView(input: Reader, kind: ViewKind): object {
  const parts: Parts = { kind };
  for (const name of PARTS[kind].numbers) parts[name] = input.uint(`a ${name}`, MAX_NUMBER);
  for (const name of PARTS[kind].values) parts[name] = input.value();
  // A vector that repeats its pages is far longer than its bytes, and these checks read each item.
  const sizeOf = (part: unknown) => part instanceof Vector ? part.size : 0;
  input.checkRoom(sizeOf(parts.counts) * CLUMP_BYTES + sizeOf(parts.indexes) * INDEX_BYTES);
  if (parts.target instanceof Select) input.fail("selects from a selection");
  return fromParts(parts as RaggedParts, (clumps) => input.charge(clumps * CLUMP_WORK));
}
