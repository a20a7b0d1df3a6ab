/**
 * The width of nodes, as powers of two. Tests narrow it so that a few items make a tall tree.
 * Collections built under different widths must not be combined.
 */
export const geometry = {
  /** At most 4, since a branch keeps one ownership bit per child in a small integer. */
  branchBits: 4,
  /** A cap on each format's own page width. */
  maxPageBits: 8,
};
