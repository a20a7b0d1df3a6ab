/** What the whiteboard race asks of each library. */
import type { Shape } from "../shapes.ts";

/** Another writer's change to one shape. The user moves shapes along x, and that writer along y. */
export interface Move {
  readonly id: string;
  readonly y: number;
}

/** Shapes with a history. */
export interface Board {
  read(id: string, field: "x" | "y" | "w"): number;
  /** Moves one shape by 1, as a step. */
  move(id: string): void;
  /** Moves some shapes by 1 in each frame, all as one step. */
  drag(ids: readonly string[], frames: number): void;
  undo(): void;
  /** Forgets every step. */
  clear(): void;
  /** How many changed shapes it has told a listener of, if it does that. */
  reported?(): number;
  /** Prepares the messages of some moves, and returns a function that takes them in one by one. */
  inbox?(moves: readonly Move[]): () => void;
}

/** Puts the shapes in the form that a library takes, and returns the work of loading them. */
export type Library = (entries: [string, Shape][]) => () => Board;

/** An inbox of JSON, for the libraries that have no messages of their own. */
export function jsonInbox(receive: (move: Move) => void): Board["inbox"] {
  return (moves) => {
    const messages = moves.map((move) => JSON.stringify(move));
    return () => messages.forEach((message) => receive(JSON.parse(message)));
  };
}
