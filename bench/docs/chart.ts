import { formatRatio } from "../../examples/support/units.ts";
import type { Report } from "../results.ts";
import { median } from "../spread.ts";
import type { Headline } from "./headlines.ts";
import { nameOf } from "./tables.ts";

const [WIDTH, LEFT, RIGHT, TOP, ROW, BAR] = [900, 220, 140, 64, 34, 12];
const COLOURS = ["#2563c9", "#e08a2e"];

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;
}

/** An SVG of bars on a logarithmic scale, with ranges. They point right where Firn is ahead. */
export function chartOf(reports: Report[], headlines: Headline[]): string {
  const all = headlines.flatMap(({ races }) => races.flatMap(({ ratios }) => ratios));
  const [low, high] = [Math.min(1, ...all), Math.max(1, ...all)].map(Math.log2);
  const [first, last] = [Math.floor(low), Math.ceil(high)];
  const xOf = (ratio: number) =>
    Math.round(LEFT + (Math.log2(ratio) - first) / (last - first) * (WIDTH - LEFT - RIGHT));
  const bottom = TOP + headlines.length * ROW;

  const parts = [
    `<rect width="100%" height="100%" fill="#fff"/>`,
    text(
      16,
      26,
      "100,000 shapes: what the best rival takes, over what Firn takes",
      'font-size="16" font-weight="bold"',
    ),
    ...reports.map((report, i) =>
      text(WIDTH - RIGHT + i * 70, 26, `■ ${nameOf(report)}`, `fill="${COLOURS[i]}" font-size="14"`)
    ),
  ];
  for (let ratio = 2 ** first; ratio <= 2 ** last; ratio *= 2) {
    parts.push(
      `<path d="M${xOf(ratio)} ${TOP - 6}V${bottom}" stroke="${ratio === 1 ? "#333" : "#ddd"}"/>`,
      text(xOf(ratio), TOP - 12, formatRatio(ratio), 'text-anchor="middle" fill="#666"'),
    );
  }
  headlines.forEach(({ work, races }, row) => {
    const y = TOP + row * ROW;
    parts.push(text(16, y + 17, work, 'font-size="13"'));
    races.forEach(({ rival, ratios }, i) => {
      const [ratio, top] = [median(ratios), y + i * (BAR + 1)];
      const [least, most] = [Math.min(...ratios), Math.max(...ratios)];
      parts.push(
        `<path d="M${xOf(1)} ${top}H${xOf(ratio)}v${BAR}H${xOf(1)}z" fill="${COLOURS[i]}"/>`,
        `<path d="M${xOf(least)} ${top + BAR / 2}H${xOf(most)}" stroke="#222"/>`,
        text(xOf(Math.max(1, most)) + 4, top + BAR - 2, `${formatRatio(ratio)} ${rival}`),
      );
    });
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 12}" ` +
    `font-family="sans-serif" font-size="11" fill="#222">\n${parts.join("\n")}\n</svg>\n`;
}
