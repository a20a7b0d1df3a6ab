/** The types of the state inside an `edit`. */

/**
 * Values that the types of an edit leave as they are.
 * @internal
 */
export type Atom =
  | string
  | number
  | bigint
  | boolean
  | symbol
  | null
  | undefined
  | Date
  | RegExp
  | ArrayBufferView
  | ((...args: never[]) => unknown);

/**
 * `T` with no way to write, at any depth. A collection keeps only the methods that have the same
 * type in both phases, which are its reads.
 */
export type DeepReadonly<T> = T extends Atom ? T
  : T extends { transient(): infer Transient } ? ReadsOf<T, Transient>
  : T extends ReadonlyMap<infer K, infer V> ? ReadonlyMap<K, DeepReadonly<V>>
  : T extends ReadonlySet<infer V> ? ReadonlySet<DeepReadonly<V>>
  : T extends readonly unknown[] ? { readonly [At in keyof T]: DeepReadonly<T[At]> }
  // A class with private members would not survive being mapped.
  : T extends object ? Pick<T, keyof T> extends T ? ReadonlyFields<T> : T
  : T;

// An editor shows the result of a conditional type spelled out, unless that result has a name of
// its own. Hence the small aliases below.

/**
 * The methods of a frozen collection that only read.
 * @internal
 */
export type ReadsOf<T, Transient> = {
  readonly [
    Name in keyof T & keyof Transient as Transient[Name] extends T[Name] ? Name : never
  ]: T[Name];
};

/**
 * A record with no way to write, at any depth.
 * @internal
 */
export type ReadonlyFields<T> = { readonly [Name in keyof T]: DeepReadonly<T[Name]> };

/**
 * A transient as a recipe sees it.
 * @internal
 */
export type Opened<Transient> = Transient extends { getOrThrow(key: never): infer T }
  ? [T] extends [Atom] ? Editing<Transient> : EditingObjects<Transient>
  : Transient;

/**
 * Adds nothing to a transient, which has `freeze` already. A frozen collection lacks it, so the
 * error for assigning one names this type, and with it the advice.
 * @internal
 */
export type MustBeTransient<_Advice> = { freeze: unknown };

/**
 * A transient in a recipe.
 * @internal
 */
export type Editing<Transient> =
  & MustBeTransient<"To assign a frozen collection in a recipe, add .transient()">
  & Transient;

/**
 * A transient whose lookups give read-only values, which `set`, `push` and `insert` take back.
 * @internal
 */
export type EditingObjects<Transient> =
  & (Transient extends { getOrThrow(key: infer K): infer T }
    ? { get(key: K): DeepReadonly<T> | undefined; getOrThrow(key: K): DeepReadonly<T> }
    : unknown)
  & Editing<Transient>
  & (Transient extends { getOrThrow(key: infer K): infer T } ?
      & (Transient extends { set: unknown } ? { set(key: K, value: DeepReadonly<T>): void }
        : unknown)
      & (Transient extends { push: unknown } ? { push(value: DeepReadonly<T>): void } : unknown)
      & (Transient extends { insert: unknown } ? { insert(value: DeepReadonly<T>): K } : unknown)
    : unknown);

/**
 * One of a state's own fields inside an `edit`: a transient, or else read-only.
 * @internal
 */
export type EditableField<T> = T extends { transient(): infer Transient } ? Opened<Transient>
  : DeepReadonly<T>;

/**
 * A state inside an `edit`. A collection is its transient. In a record or an array every field can
 * be assigned, those that hold collections are transients, and all that lies deeper is read-only.
 */
export type Editable<S> = S extends Atom ? never
  : S extends { transient(): unknown } ? EditableField<S>
  : { -readonly [Name in keyof S]: EditableField<S[Name]> };
