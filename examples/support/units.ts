const UNITS = { ns: ["ns", "µs", "ms", "s"], B: ["B", "kB", "MB", "GB"] };

function rounded(value: number, digits: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: digits });
}

/** `1.25 µs`, `340 B`. */
export function formatFigure(figure: number, unit: keyof typeof UNITS): string {
  const step = Math.max(0, Math.min(3, Math.floor(Math.log10(Math.abs(figure)) / 3)));
  return `${rounded(figure / 1000 ** step, 3)} ${UNITS[unit][step]}`;
}

/** `0.33x`, `1.25x`, `250x`. */
export function formatRatio(ratio: number): string {
  return `${rounded(ratio, ratio >= 1 && ratio < 10 ? 3 : 2)}x`;
}
