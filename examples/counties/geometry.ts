/** The area inside a ring of x, y, x, y... It is positive for an outline and negative for a hole. */
export function ringArea(ring: ArrayLike<number>): number {
  let twice = 0;
  for (let i = 0, last = ring.length - 2; i < ring.length; last = i, i += 2) {
    twice += ring[last] * ring[i + 1] - ring[i] * ring[last + 1];
  }
  return twice / 2;
}
