// What the workers of the pool run.
export const length = (row) => Math.hypot(...row);
