import { formatRatio } from "../../examples/support/units.ts";
import type { Report } from "../collect.ts";
import type { Comparison } from "./comparisons.ts";
import { nameOf } from "./tables.ts";

const [WIDTH, LEFT, RIGHT, TOP, ROW, BAR] = [900, 400, 50, 60, 34, 12];
const COLOURS = ["#2563c9", "#e08a2e"];

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${content}</text>`;
}

/** An SVG of bars on a logarithmic scale. They point right where Firn is ahead. */
export function chartOf(reports: Report[], comparisons: Comparison[]): string {
  const powers = comparisons.flatMap(({ ratios }) => ratios.map(Math.log10));
  const [low, high] = [Math.floor(Math.min(0, ...powers) - 0.4), Math.ceil(Math.max(...powers))];
  const xOf = (power: number) => LEFT + (power - low) / (high - low) * (WIDTH - LEFT - RIGHT);
  const bottom = TOP + comparisons.length * ROW;

  const parts = [
    `<rect width="100%" height="100%" fill="#fff"/>`,
    text(16, 26, "How many times as fast Firn is", 'font-size="16" font-weight="bold"'),
    ...reports.map((report, i) =>
      text(LEFT + i * 80, 26, `■ ${nameOf(report)}`, `fill="${COLOURS[i]}" font-size="14"`)
    ),
  ];
  for (let power = low; power <= high; power++) {
    const stroke = power === 0 ? "#333" : "#ddd";
    parts.push(
      `<path d="M${xOf(power).toFixed(1)} ${TOP - 6}V${bottom}" stroke="${stroke}"/>`,
      text(xOf(power), TOP - 12, formatRatio(10 ** power), 'text-anchor="middle" fill="#666"'),
    );
  }
  comparisons.forEach(({ work, peer, ratios }, row) => {
    const y = TOP + row * ROW;
    parts.push(text(16, y + 17, `${work} <tspan fill="#666">vs ${peer}</tspan>`, 'font-size="13"'));
    ratios.forEach((ratio, i) => {
      const [end, top] = [xOf(Math.log10(ratio)), y + i * (BAR + 1)];
      const [x, anchor] = ratio < 1 ? [end - 4, "end"] : [end + 4, "start"];
      parts.push(
        `<path d="M${xOf(0).toFixed(1)} ${top}H${end.toFixed(1)}v${BAR}H${xOf(0).toFixed(1)}z" ` +
          `fill="${COLOURS[i]}"/>`,
        text(x, top + BAR - 2, formatRatio(ratio), `text-anchor="${anchor}"`),
      );
    });
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 12}" ` +
    `font-family="sans-serif" font-size="11" fill="#222">\n${parts.join("\n")}\n</svg>\n`;
}
