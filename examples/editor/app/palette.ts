/** The list of districts, where one is chosen to paint with and each shows its totals. */
import { byId, count } from "./dom.ts";
import { DISTRICTS } from "./plan.ts";
import type { Total } from "./shared_county.ts";

export function showPalette(): void {
  const { content } = byId<HTMLTemplateElement>("district");
  DISTRICTS.forEach(({ name, color }, index) => {
    const row = content.firstElementChild!.cloneNode(true) as HTMLElement;
    row.style.setProperty("--color", color);
    row.querySelector("kbd")!.textContent = `${index + 1}`;
    row.querySelector(".name")!.textContent = name;
    Object.assign(row.querySelector("input")!, { value: index, checked: index === 0 });
    byId("palette").append(row);
  });
}

export function showTotals(totals: Total[]): void {
  const largest = Math.max(...totals.map(({ area }) => area));
  byId("palette").querySelectorAll("label").forEach((row, index) => {
    const { counties, area } = totals[index];
    row.querySelector(".counties")!.textContent = count(counties, "county", "counties");
    row.querySelector(".area")!.textContent = `${Math.round(area).toLocaleString("en-US")} km²`;
    row.style.setProperty("--share", `${area / largest}`);
  });
}
