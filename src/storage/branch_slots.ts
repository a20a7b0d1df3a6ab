/**
 * Where things are in a branch, which is one flat array:
 *
 * ```text
 * [ OWNED | EXTRA | FIRST_CHILD, and up to 15 more ]
 * ```
 *
 * V8 loads an imported constant anew at each use, but folds one that is private to a module. So a
 * module with a hot loop copies them: `const OWNED = slots.OWNED`. Destructuring would keep this
 * module in every bundle.
 */

/** A mask with one bit for each child that the branch owns. */
export const OWNED = 0;
/** Each tree has its own use for this: where the children start, or how many entries they hold. */
export const EXTRA = 1;
export const FIRST_CHILD = 2;
