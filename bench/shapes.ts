/** The whiteboard that several workloads share: plain records under ids as a real app has them. */

import { seeded } from "../examples/support/seeded.ts";

export interface Shape {
  readonly id: string;
  readonly type: string;
  readonly x: number;
  readonly y: number;
  readonly w: number;
  readonly h: number;
  readonly color: string;
  readonly parent: string;
}

export const SHAPE_COUNT = 100_000;

export const moved = <S extends Shape>(shape: S): S => ({ ...shape, x: shape.x + 1 });

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-";
const TYPES = ["rectangle", "ellipse", "arrow", "note"];
const COLORS = ["black", "red", "green", "blue", "orange"];

/** Seeded shapes of eight fields, each with its id: `shape:` and 21 random characters. */
export function shapeEntries(count = SHAPE_COUNT, seed = 1): [id: string, shape: Shape][] {
  const below = seeded(seed);
  const shapes = Array.from({ length: count }, (): Shape => ({
    id: `shape:${Array.from({ length: 21 }, () => LETTERS[below(LETTERS.length)]).join("")}`,
    type: TYPES[below(TYPES.length)],
    x: below(1_000_000) / 100,
    y: below(1_000_000) / 100,
    w: 10 + below(300),
    h: 10 + below(300),
    color: COLORS[below(COLORS.length)],
    parent: `page:${below(100)}`,
  }));
  // An app's records come from a parser, whose strings are flat and not joined from parts.
  return (JSON.parse(JSON.stringify(shapes)) as Shape[]).map((shape) => [shape.id, shape]);
}
