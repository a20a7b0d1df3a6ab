import { changesBetween } from "../state/changes.ts";
import { canOpen } from "../state/transients.ts";
import { isPlainObject } from "../support/checks.ts";

/** A change in Immer's form. A path goes on into a collection by its key or index. */
export interface Patch {
  /** The kind of change. In a sequence, `add` and `remove` move the later items. */
  op: "add" | "remove" | "replace";
  /** The names, indexes and keys that lead to the value. */
  path: (string | number)[];
  /** The new value, unless `op` is `remove`. */
  value?: unknown;
}

type Path = Patch["path"];

/** The most levels that patches go down. Below that a value is replaced whole. */
export const MAX_DEPTH = 500;

/**
 * The patches that turn one state into another. Parts that the two share are skipped, so this is
 * cheap between versions of a history. Swap the arguments for the inverse patches.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Vector } from "@firn/collections";
 * import { patchesBetween } from "@firn/collections/immer";
 *
 * const points = Vector.from([{ x: 1, y: 1 }]);
 * assertEquals(patchesBetween({ points }, { points: points.set(0, { x: 2, y: 1 }) }), [
 *   { op: "replace", path: ["points", 0, "x"], value: 2 },
 * ]);
 * ```
 */
export function patchesBetween<S>(before: S, after: S): Patch[] {
  const writer = new PatchWriter();
  writer.compare(before, after, []);
  return writer.patches;
}

class PatchWriter {
  readonly patches: Patch[] = [];
  /** The values that are being compared further up, where a cycle leads back to. */
  readonly #ancestors = new Set<unknown>();

  compare(before: unknown, after: unknown, path: Path): void {
    if (Object.is(before, after)) return;
    if (path.length < MAX_DEPTH && !this.#ancestors.has(after)) {
      this.#ancestors.add(after);
      const isDone = this.#compareMembers(before, after, path);
      this.#ancestors.delete(after);
      if (isDone) return;
    }
    this.patches.push({ op: "replace", path, value: after });
  }

  /** Writes the patches inside two containers of one kind. Returns false for any other two. */
  #compareMembers(before: unknown, after: unknown, path: Path): boolean {
    if (Array.isArray(before) && Array.isArray(after)) this.#splice(before, after, path, 0);
    else if (isPlainObject(before) && isPlainObject(after)) this.#fields(before, after, path);
    else {
      // Offsets, which have no transient, would not stay in order if patched one at a time.
      const changes = canOpen(before) ? changesBetween(before, after) : undefined;
      if (changes === undefined) return false;
      for (const change of changes) {
        if (change.type === "splice") {
          this.#splice(change.removed, change.inserted, path, change.index as number);
          continue;
        }
        const to = [...path, change.key as string | number];
        if (change.type === "update") this.compare(change.before, change.after, to);
        else if (change.type === "delete") this.patches.push({ op: "remove", path: to });
        else this.patches.push({ op: "add", path: to, value: change.after });
      }
    }
    return true;
  }

  #fields(before: Record<string, unknown>, after: Record<string, unknown>, path: Path): void {
    for (const name of Object.keys(before)) {
      if (!Object.hasOwn(after, name)) this.patches.push({ op: "remove", path: [...path, name] });
      else if (!Object.is(before[name], after[name])) {
        this.compare(before[name], after[name], [...path, name]);
      }
    }
    for (const name of Object.keys(after)) {
      if (Object.hasOwn(before, name)) continue;
      this.patches.push({ op: "add", path: [...path, name], value: after[name] });
    }
  }

  #splice(before: readonly unknown[], after: readonly unknown[], path: Path, start: number): void {
    // Skipping the items that both end with makes an insert near the start one patch.
    let [oldEnd, end] = [before.length, after.length];
    while (oldEnd > 0 && end > 0 && Object.is(before[oldEnd - 1], after[end - 1])) oldEnd--, end--;
    const common = Math.min(oldEnd, end);
    for (let i = 0; i < common; i++) {
      if (!Object.is(before[i], after[i])) this.compare(before[i], after[i], [...path, start + i]);
    }
    for (let i = oldEnd - 1; i >= common; i--) {
      this.patches.push({ op: "remove", path: [...path, start + i] });
    }
    for (let i = common; i < end; i++) {
      this.patches.push({ op: "add", path: [...path, start + i], value: after[i] });
    }
  }
}
