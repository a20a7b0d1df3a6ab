/** What the pool's benchmarks compute, in workers and on the calling thread. */

/** The greatest squared distance between two points of an outline of x, y pairs. O(n²). */
export function spread(outline: ArrayLike<number>): number {
  let greatest = 0;
  for (let i = 0; i < outline.length; i += 2) {
    for (let j = i + 2; j < outline.length; j += 2) {
      const dx = outline[i] - outline[j];
      const dy = outline[i + 1] - outline[j + 1];
      greatest = Math.max(greatest, dx * dx + dy * dy);
    }
  }
  return greatest;
}

/** Next to no work, so that what is measured is the cost of moving rows. */
export function firstOf(outline: ArrayLike<number>): number {
  return outline[0];
}
