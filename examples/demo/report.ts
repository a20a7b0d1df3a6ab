/** How the demos measure and print. */
import process from "node:process";
import { bytesInUse } from "../support/memory.ts";
import { formatFigure } from "../support/units.ts";

export function show(label: string, text: string): void {
  console.log(`${label.padEnd(12)}${text}`);
}

export function count(value: number, noun: string): string {
  return `${value.toLocaleString("en")} ${noun}`;
}

/** The time since `start`, a reading of `performance.now()`. */
export function timeSince(start: number): string {
  return formatFigure((performance.now() - start) * 1e6, "ns");
}

/** Shows how long `steps` steps took. */
export function showTime(label: string, steps: number, milliseconds: number): void {
  const each = steps > 0 ? `, ${formatFigure(milliseconds * 1e6 / steps, "ns")} a step` : "";
  show(label, `${count(steps, "steps")} in ${formatFigure(milliseconds * 1e6, "ns")}${each}`);
}

/** Takes `step` until it returns false, and shows how long that took. */
export function exhaust(label: string, step: () => boolean): void {
  const start = performance.now();
  let steps = 0;
  while (step()) steps++;
  showTime(label, steps, performance.now() - start);
}

/** Starts weighing. The function that it returns shows what has been kept since, for each step. */
export async function startWeighing(): Promise<(steps: number) => Promise<void>> {
  const before = await bytesInUse();
  return async (steps) => {
    const kept = Math.max(await bytesInUse() - before, 0);
    const each = steps > 0 ? `, ${formatFigure(kept / steps, "B")} a step` : "";
    show("Memory", `${formatFigure(kept, "B")} for the history${each}`);
  };
}

/** Shows that `claim` holds, or that it does not, and then the program will fail. */
export function check(claim: string, holds: boolean): void {
  show(holds ? "Checked" : "FAILED", claim);
  if (!holds) process.exitCode = 1;
}
