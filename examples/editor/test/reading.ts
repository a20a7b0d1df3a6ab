/** What the checks read from the editor's page, and the counties that they use. */
import { deepStrictEqual as equal } from "node:assert";
import type { Page } from "playwright-core";

export const ELKO = "Elko, Nevada";
export const NYE = "Nye, Nevada";
export const FINNEY = "Finney, Kansas";
export const POLK = "Polk, Iowa";

/** The colour and shape of every county. */
export async function drawing(page: Page): Promise<string[]> {
  const paths = await page.$eval("#counties", (group) => group.innerHTML);
  return paths.split("</path>").slice(0, -1);
}

export const differing = (a: string[], b: string[]) => [...a.keys()].filter((i) => a[i] !== b[i]);

export async function expectDrawing(page: Page, expected: string[]): Promise<void> {
  equal(differing(expected, await drawing(page)), []);
}

export const steps = (page: Page) => page.locator("#steps button").allTextContents();
