import { geometry } from "../../src/layout/geometry.ts";

/** Runs `action` with nodes four wide, so that a few items make a tall tree. */
export function withNarrowNodes(action) {
  const real = { ...geometry };
  Object.assign(geometry, { branchBits: 2, maxPageBits: 2 });
  try {
    return action();
  } finally {
    Object.assign(geometry, real);
  }
}

/** Each width as `[name, run, scale]`. `scale` items fill a page or two. */
export const widths = [
  ["node width 4", withNarrowNodes, 4],
  ["the real width", (action) => action(), 64],
];
