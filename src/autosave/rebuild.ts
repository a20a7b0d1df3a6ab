import { encode, type EncodeOptions } from "../codec/encode.ts";
import { isPlainObject } from "../support/checks.ts";
import { equalValues } from "../support/equality.ts";
import { phaseOf } from "../support/phase.ts";
import { FamilyWatcher } from "./delta/families.ts";
import { DeltaReader } from "./delta/reader.ts";
import { DeltaWriter } from "./delta/writer.ts";

/**
 * The contents of `loaded`, made of the parts of `base` wherever the two agree. Otherwise a history
 * would gain a copy of the document at each merge, and every `Date` in it would count as changed.
 */
export function rebuiltOn<S>(base: S, loaded: S, codec: EncodeOptions): S {
  function isCopy(a: unknown, b: unknown): boolean {
    if (!isOpaque(a) || !isOpaque(b)) return equalValues(a, b);
    const [mine, theirs] = [encode(a, codec), encode(b, codec)];
    return mine.length === theirs.length && mine.every((byte, i) => byte === theirs[i]);
  }

  if (isCopy(base, loaded)) return base;
  const out = new DeltaWriter(new FamilyWatcher(), { isCopy });
  let delta: unknown;
  try {
    delta = out.write(base, loaded);
  } catch {
    // No delta can say that a collection lies within itself.
    return loaded;
  }
  const input = new DeltaReader();
  input.beginRecord(out.attachments, () => base);
  return input.read(base, delta) as S;
}

/** Whether `value` is an object that `equalValues` does not look into. */
function isOpaque(value: unknown): boolean {
  return typeof value === "object" && value !== null && !isPlainObject(value) &&
    !Array.isArray(value) && phaseOf(value) === undefined;
}
