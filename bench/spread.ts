/** Figures of several runs, as their median and their range. */
import { formatFigure, formatRatio } from "../examples/support/units.ts";

export function median(figures: readonly number[]): number {
  const sorted = figures.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Leaves out a range of no width, and a unit that would only be repeated. */
function withRange(figures: readonly number[], format: (figure: number) => string): string {
  const [middle, least, most] = [median(figures), Math.min(...figures), Math.max(...figures)]
    .map(format);
  if (least === most) return middle;
  const unitOf = (text: string) => text.replace(/^[-\d.,]+/, "");
  const unit = unitOf(least) === unitOf(most) ? unitOf(least) : "";
  return `${middle} (${least.replace(unit, "")}–${most.replace(unit, "")})`;
}

/** `1.25 µs (1.1–1.6)`. */
export function formatFigures(figures: readonly number[], unit: "ns" | "B"): string {
  return withRange(figures, (figure) => formatFigure(figure, unit));
}

/** `1.25x (0.98–1.4)`. */
export function formatRatios(ratios: readonly number[]): string {
  return withRange(ratios, formatRatio);
}
