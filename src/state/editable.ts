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
  : T extends { transient(): infer Transient } ? {
      readonly [
        Name in keyof T & keyof Transient as Transient[Name] extends T[Name] ? Name : never
      ]: T[Name];
    }
  : T extends ReadonlyMap<infer K, infer V> ? ReadonlyMap<K, DeepReadonly<V>>
  : T extends ReadonlySet<infer V> ? ReadonlySet<DeepReadonly<V>>
  : T extends readonly unknown[] ? { readonly [At in keyof T]: DeepReadonly<T[At]> }
  // A class with private members would not survive being mapped.
  : T extends object
    ? Pick<T, keyof T> extends T ? { readonly [Name in keyof T]: DeepReadonly<T[Name]> } : T
  : T;

/**
 * A transient whose lookups give read-only values, which `set`, `push` and `insert` take back.
 * @internal
 */
export type Opened<Transient> = Transient extends { getOrThrow(key: infer K): infer T }
  ? [T] extends [Atom] ? Transient
  :
    & { get(key: K): DeepReadonly<T> | undefined; getOrThrow(key: K): DeepReadonly<T> }
    & Transient
    & (Transient extends { set: unknown } ? { set(key: K, value: DeepReadonly<T>): void } : unknown)
    & (Transient extends { push: unknown } ? { push(value: DeepReadonly<T>): void } : unknown)
    & (Transient extends { insert: unknown } ? { insert(value: DeepReadonly<T>): K } : unknown)
  : Transient;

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
