import { describe } from "../support/describe.ts";
import { checkOptionNames } from "../support/dev_checks.ts";
import { PageFormat } from "./page_format.ts";
import { anyFormat } from "./reference_format.ts";

/**
 * Says how a collection stores its values. Without one, it holds any value by reference.
 *
 * @typeParam T The type of the values.
 */
export interface Layout<T> {
  /** The layout as it is written in code, such as `f32`. */
  readonly name: string;
  /** Carries the type of the values. It does not exist at run time. */
  readonly "~value": T;
}

/**
 * The type of the values of a layout.
 *
 * @example
 * ```ts
 * import { f32, type Infer, struct } from "@firn/collections";
 *
 * const point = struct({ x: f32, y: f32 });
 * const origin: Infer<typeof point> = { x: 0, y: 0 };
 * ```
 */
export type Infer<L extends Layout<unknown>> = L["~value"];

/** The options that every collection takes when it is created. */
export interface CollectionOptions<T, K = number> {
  /** How values are stored. By default, any value is held by reference. */
  readonly layout?: Layout<T>;
  /** Pass `key<K>()` to name the brand of keys or indexes while the value type is inferred. */
  readonly key?: Layout<K>;
}

/** Hides a format behind the public type. */
export function layoutOf<T>(format: PageFormat<T>): Layout<T> {
  return Object.freeze(format) as unknown as Layout<T>;
}

/** The format behind a user's layout, or the default one. */
export function formatOf<T>(layout: Layout<T> | undefined): PageFormat<T> {
  if (layout === undefined) return anyFormat as PageFormat<T>;
  if (layout instanceof PageFormat) return layout;
  throw new TypeError(
    `Cannot use ${describe(layout)} as a layout: expected f64, struct(...) or another layout ` +
      "from this copy of @firn/collections",
  );
}

/** The format that a user's options ask for. They may also have the names in `others`. */
export function formatIn<T>(
  options: { readonly layout?: Layout<T> } = {},
  ...others: string[]
): PageFormat<T> {
  if (typeof options === "object" && options !== null && !(options instanceof PageFormat)) {
    checkOptionNames(options, ["layout", "key", ...others]);
    return formatOf(options.layout);
  }
  const given = options instanceof PageFormat ? options.name : describe(options);
  throw new TypeError(`Cannot use ${given} as options: expected an object such as { layout }`);
}

/** A user's options without the names in `others`, to be passed on to an inner collection. */
export function innerOptions<T>(
  options: { readonly layout?: Layout<T> } | undefined,
  ...others: string[]
): { readonly layout: Layout<T> } {
  return { layout: layoutOf(formatIn(options, ...others)) };
}
