/// <reference lib="dom" />
/** What the editor promises, checked through its page alone. */
import { deepStrictEqual as equal, notDeepStrictEqual as notEqual, ok } from "node:assert";
import { readFileSync } from "node:fs";
import { History } from "@firn/collections";
import { encode } from "@firn/collections/codec";
import type { Page } from "playwright-core";
import { DISTRICTS } from "../app/plan.ts";
import { atlas, Editor, indexOf } from "./browser.ts";

const ELKO = "Elko, Nevada";
const NYE = "Nye, Nevada";
const FINNEY = "Finney, Kansas";
const POLK = "Polk, Iowa";

/** The colour and shape of every county. */
async function drawing(page: Page): Promise<string[]> {
  const paths = await page.$eval("#counties", (group) => group.innerHTML);
  return paths.split("</path>").slice(0, -1);
}

const differing = (a: string[], b: string[]) => [...a.keys()].filter((i) => a[i] !== b[i]);

async function expectDrawing(page: Page, expected: string[]): Promise<void> {
  equal(differing(expected, await drawing(page)), []);
}

const steps = (page: Page) => page.locator("#steps button").allTextContents();
const view = (page: Page) => page.getAttribute("#map", "viewBox");

async function areas(page: Page): Promise<number[]> {
  const texts = await page.locator(".area").allTextContents();
  return texts.map((text) => Number(text.replace(/\D/g, "")));
}

/** The counties whose elements are written to in any way during `action`. */
async function redrawnBy(page: Page, action: () => Promise<void>): Promise<number[]> {
  const touched = await page.evaluateHandle(() => {
    const touched = new Set<number>();
    new MutationObserver((records) => {
      for (const { target } of records) touched.add(Number((target as SVGElement).dataset.county));
    }).observe(document.querySelector("#counties")!, {
      attributes: true,
      childList: true,
      subtree: true,
    });
    return touched;
  });
  await action();
  return touched.evaluate((set) => [...set].sort((a, b) => a - b));
}

/** Reads the save, after replacing it if `bytes` are given. Both are in base 64. */
function save(page: Page, bytes?: Uint8Array): Promise<string> {
  return page.evaluate((text) =>
    new Promise<string>((resolve) => {
      const opening = indexedDB.open("firn-editor");
      opening.onsuccess = () => {
        const transaction = opening.result.transaction("saves", "readwrite");
        const store = transaction.objectStore("saves");
        if (text) store.put(Uint8Array.fromBase64(text), "history");
        const reading = store.get("history");
        transaction.oncomplete = () => resolve(reading.result.toBase64());
      };
    }), bytes?.toBase64());
}

export const checks: Record<string, (editor: Editor) => Promise<void>> = {
  async "shows every county, isolated and with credit, and zooms and pans"(editor) {
    const { page } = editor;
    ok(await page.evaluate(() => crossOriginIsolated));
    equal((await drawing(page)).length, atlas.counties.length);
    equal((await page.request.get(`${page.url()}server.ts`)).status(), 404);
    await editor.shows("#credit", "Census Bureau");

    const whole = await view(page);
    const { width } = (await editor.county(ELKO).boundingBox())!;
    await page.getByRole("button", { name: "Zoom in" }).click();
    ok((await editor.county(ELKO).boundingBox())!.width > 1.5 * width);
    await page.getByRole("radio", { name: "Move" }).check();
    const from = await editor.moveTo(FINNEY);
    await page.mouse.down();
    await page.mouse.move(from.x + 80, from.y + 40);
    await page.mouse.up();
    const to = await editor.moveTo(FINNEY);
    ok(Math.hypot(to.x - from.x - 80, to.y - from.y - 40) < 1);
    await page.keyboard.press("0");
    equal([await view(page), await steps(page)], [whole, ["Start"]]);
  },

  async "makes one step of a stroke, and redraws only what changed"(editor) {
    const { page } = editor;
    const start = await drawing(page);
    const redrawn = await redrawnBy(page, () => editor.stroke("1", [FINNEY, POLK]));
    const painted = differing(start, await drawing(page));
    ok(painted.length > 10, "A quick stroke paints the counties on its way");
    equal(await editor.county(POLK).getAttribute("fill"), DISTRICTS[0].color);
    equal(redrawn, painted);

    equal(await redrawnBy(page, () => editor.stroke("1", [POLK])), []);
    equal(await steps(page), ["Start", "Paint Pacific"]);
    equal(await redrawnBy(page, () => page.keyboard.press("Control+z")), painted);
    await editor.shows("#redrawn", `Redrew ${painted.length} of`);
    await expectDrawing(page, start);
  },

  async "ends a stroke on Escape or undo"(editor) {
    const { page } = editor;
    const start = await drawing(page);
    await editor.stroke("4", [NYE]);
    await page.keyboard.press("Control+z");
    for (const [key, kept] of [["Escape", "Paint Gulf"], ["Control+z", "Paint Pacific"]]) {
      await editor.startStroke("1", [FINNEY, POLK]);
      equal(await editor.county(POLK).getAttribute("fill"), DISTRICTS[0].color);
      await page.keyboard.press(key);
      await editor.moveTo(ELKO);
      await page.mouse.up();
      await expectDrawing(page, start);
      equal(await steps(page), ["Start", kept]);
    }
  },

  async "travels by Ctrl+Z, Cmd+Z, the buttons, the slider and the labels"(editor) {
    const { page } = editor;
    const versions = [await drawing(page)];
    for (const [key, county] of [["1", ELKO], ["4", NYE], ["9", POLK]]) {
      await editor.stroke(key, [county]);
      versions.push(await drawing(page));
    }
    equal(await steps(page), ["Start", "Paint Pacific", "Paint Gulf", "Paint New England"]);
    const slider = page.getByRole("slider", { name: "Step" });
    const moves: [() => Promise<void>, number][] = [
      [() => page.keyboard.press("Control+z"), 2],
      [() => page.keyboard.press("Meta+z"), 1],
      [() => page.keyboard.press("Control+Shift+Z"), 2],
      [() => page.keyboard.press("Meta+Shift+Z"), 3],
      [() => page.click("#undo"), 2],
      [() => slider.fill("0"), 0],
      [() => page.click("#redo"), 1],
      [() => page.click("text=Paint New England"), 3],
      [() => slider.press("ArrowLeft"), 2],
    ];
    for (const [move, step] of moves) {
      await move();
      await expectDrawing(page, versions[step]);
      equal(await slider.inputValue(), `${step}`);
    }
    equal(await slider.getAttribute("aria-valuetext"), "Step 2 of 3: Paint Gulf");
  },

  async "moves a point in every county that shares it"(editor) {
    const { page } = editor;
    const start = await drawing(page);
    await editor.select(ELKO);
    const handle = page.locator("#handles circle").first();
    const sharing = async () => {
      const point = `${await handle.getAttribute("cx")},${await handle.getAttribute("cy")}`;
      return (await drawing(page)).flatMap((path, county) => path.includes(point) ? [county] : []);
    };
    const neighbours = await sharing();
    ok(neighbours.length > 1 && neighbours.includes(indexOf(ELKO)));

    await editor.startReshaping(20, 20);
    await page.keyboard.press("Escape");
    await page.mouse.up();
    await expectDrawing(page, start);

    const from = await editor.moveTo(handle);
    equal(await redrawnBy(page, () => editor.startReshaping(30, -20)), neighbours);
    await page.mouse.up();
    const to = await editor.moveTo(handle);
    ok(Math.hypot(to.x - from.x - 30, to.y - from.y + 20) < 1);
    equal(await sharing(), neighbours);
    equal(await steps(page), ["Start", `Reshape ${ELKO}`]);
    await page.keyboard.press("Control+z");
    await expectDrawing(page, start);
  },

  async "has a worker total the districts"(editor) {
    const { page } = editor;
    equal(page.workers().length, 1);
    const pacific = "#palette label:first-child";
    const count = atlas.start.districts.toArray().filter((district) => district === 0).length;
    await editor.shows(pacific, `${count} counties`);
    const start = await areas(page);
    const startText = (await page.textContent(`${pacific} .area`))!;

    await editor.stroke("1", [ELKO]);
    await editor.shows(pacific, `${count + 1} counties`);
    const [gained, lost] = (await areas(page)).map((area, district) => area - start[district]);
    ok(Math.abs(gained - 44_500) < 1000, `Elko County has about 44,500 km², not ${gained}`);
    ok(Math.abs(gained + lost) <= 2);
    await page.keyboard.press("Control+z");
    await editor.shows(pacific, startText);

    await editor.select("Lake, Oregon");
    await editor.stroke("2", ["Lake, Oregon"]);
    await editor.shows(pacific, `${count - 1} counties`);
    const painted = (await page.textContent(`${pacific} .area`))!;
    await page.keyboard.press("r");
    await page.mouse.down();
    await page.mouse.up();
    await editor.startReshaping(40, 25);
    await page.locator(pacific, { hasNotText: painted }).waitFor();
  },

  async "keeps the whole history through a reload"(editor) {
    const { page } = editor;
    const start = await drawing(page);
    await editor.select(ELKO);
    await editor.startReshaping(30, 30);
    await page.mouse.up();
    const present = await drawing(page);
    await editor.stroke("4", [ELKO]);
    const last = await drawing(page);
    await page.keyboard.press("Control+z");
    await editor.shows("#saved", "Saved 2 steps");

    await editor.open();
    equal(await steps(page), ["Start", `Reshape ${ELKO}`, "Paint Gulf"]);
    await expectDrawing(page, present);
    equal(await redrawnBy(page, () => page.keyboard.press("Control+Shift+Z")), [indexOf(ELKO)]);
    await expectDrawing(page, last);
    await page.locator("#slider").fill("0");
    await expectDrawing(page, start);
  },

  async "reports a damaged or foreign save, and replaces it only when told to"(editor) {
    const { page } = editor;
    const damaged = encode(new History(atlas.start));
    damaged[1000] ^= 1;
    for (const bytes of [encode(new History("foreign")), damaged]) {
      await save(page, bytes);
      await editor.open();
      await editor.shows("[role=alert]", "could not be loaded");
      await editor.stroke("1", [POLK]);
      await editor.shows("#saved", "Not saving");
      ok(await save(page) === bytes.toBase64(), "The save is as it was");
    }
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    ok(readFileSync(await download.path()).equals(damaged));

    await page.click("#overwrite");
    await editor.shows("#saved", "Saved 1 step");
    await editor.open();
    equal(await steps(page), ["Start", "Paint Pacific"]);
    ok(await page.isHidden("#notice"));
  },

  async "stops saving once another tab has saved"(editor) {
    const other = await new Editor(await editor.page.context().newPage()).open(editor.page.url());
    await other.stroke("1", [POLK]);
    await editor.shows("[role=alert]", "Another tab");
    await editor.stroke("4", [POLK]);
    await editor.open();
    equal(await steps(editor.page), ["Start", "Paint Pacific"]);
  },

  async "paints and reshapes from the keyboard, and says what happened"(editor) {
    const { page } = editor;
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const whole = await view(page);
    await press("Tab", "Tab", "ArrowDown", "Tab", "Tab", "ArrowUp");
    notEqual(await view(page), whole);
    await editor.shows("#place", "Plains");
    await press("Enter");
    await editor.shows("#place", "Mountain");
    await editor.shows("#announcement", "Step 1 of 1: Paint Mountain");

    const painted = await drawing(page);
    await press("r", "Enter", "Tab", "ArrowRight");
    await editor.shows("#announcement", "Step 2 of 2: Reshape");
    ok(differing(painted, await drawing(page)).length > 1);
  },
};
