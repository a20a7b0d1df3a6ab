/// <reference lib="dom" />
/** Starts the server and Chromium, and works the editor as a person would. */
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { launchOptions } from "../../../scripts/chromium.ts";
import { DISTRICTS, type Point } from "../app/plan.ts";
import { serveEditor } from "../server.ts";
import { buildAtlas } from "../starting_plan.ts";

export const atlas = buildAtlas();

export async function withBrowser(
  use: (browser: Browser, url: string) => Promise<void>,
): Promise<void> {
  const options = launchOptions();
  await using server = await serveEditor(0);
  const browser = await chromium.launch(options);
  try {
    await use(browser, `http://127.0.0.1:${server.addr.port}/`);
  } finally {
    await browser.close();
  }
}

export const indexOf = (name: string) => atlas.counties.findIndex((county) => county.name === name);

/** Checks by name. One that expects errors in the console takes them out of `errors`. */
export type Checks = Record<string, (editor: Editor, errors: string[]) => Promise<void>>;

export class Editor {
  constructor(readonly page: Page) {}

  async open(url = this.page.url()): Promise<this> {
    await this.page.goto(url);
    await this.started();
    return this;
  }

  /** Waits for the worker's first totals, which are the last thing to appear. */
  started(): Promise<void> {
    return this.page.locator(".area:not(:empty)").first().waitFor();
  }

  /** Opens the editor in another tab of the same browser. */
  async newTab(): Promise<Editor> {
    return new Editor(await this.page.context().newPage()).open(this.page.url());
  }

  county(name: string): Locator {
    return this.page.locator(`[data-county="${indexOf(name)}"]`);
  }

  /** Moves the pointer to the middle of a county, given by name, or of an element. */
  async moveTo(target: string | Locator): Promise<Point> {
    const locator = typeof target === "string" ? this.county(target) : target;
    const { x, y } = await locator.evaluate((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return { x: x + width / 2, y: y + height / 2 };
    });
    await this.page.mouse.move(x, y);
    return { x, y };
  }

  /** Picks a district by its key and drags through some counties, without letting go. */
  async startStroke(key: string, [first, ...rest]: string[]): Promise<void> {
    await this.page.keyboard.press(key);
    await this.moveTo(first);
    await this.page.mouse.down();
    for (const name of rest) await this.moveTo(name);
  }

  async stroke(key: string, counties: string[]): Promise<void> {
    await this.startStroke(key, counties);
    await this.page.mouse.up();
  }

  /** Zooms in on a county and selects it for reshaping. */
  async select(name: string): Promise<void> {
    await this.page.keyboard.press("r");
    await this.moveTo(name);
    const before = await this.page.getAttribute("#map", "viewBox");
    await this.page.mouse.wheel(0, -900);
    await this.page.locator(`#map:not([viewBox="${before}"])`).waitFor();
    await this.page.mouse.down();
    await this.page.mouse.up();
  }

  /** Drags the first point of the selected county, without letting go. */
  async startReshaping(right: number, down: number): Promise<void> {
    const { x, y } = await this.moveTo(this.page.locator("#handles circle").first());
    await this.page.mouse.down();
    await this.page.mouse.move(x + right, y + down, { steps: 3 });
  }

  /** Waits until a county has the colour of the district that `key` picks. */
  async showsDistrict(name: string, key: string): Promise<void> {
    const { color } = DISTRICTS[Number(key) - 1];
    await this.county(name).and(this.page.locator(`[fill="${color}"]`)).waitFor();
  }

  /** Waits until an element's text matches. */
  async shows(selector: string, text: string | RegExp): Promise<void> {
    await this.page.locator(selector, { hasText: text }).waitFor();
  }
}
