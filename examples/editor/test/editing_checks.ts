/// <reference lib="dom" />
/** The tools, the history bar and the layout, checked through its page alone. */
import { deepStrictEqual as equal, notDeepStrictEqual as notEqual, ok } from "node:assert";
import type { Page } from "playwright-core";
import { DISTRICTS, type Point } from "../app/plan.ts";
import { atlas, type Checks, indexOf } from "./browser.ts";
import { differing, drawing, ELKO, expectDrawing, FINNEY, NYE, POLK, steps } from "./reading.ts";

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

export const editingChecks: Checks = {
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

  async "zooms on a pinch, and paints with one finger"(editor) {
    const { page } = editor;
    const start = await drawing(page);
    const device = await page.context().newCDPSession(page);
    const touch = (type: "touchStart" | "touchMove" | "touchEnd", ...touchPoints: Point[]) =>
      device.send("Input.dispatchTouchEvent", { type, touchPoints });
    const { width } = (await editor.county(FINNEY).boundingBox())!;
    const { x, y } = await editor.moveTo(FINNEY);
    const fingers = (gap: number) => [{ x, y }, { x: x + gap, y }];

    await touch("touchStart", { x, y });
    await touch("touchStart", ...fingers(50));
    for (const gap of [100, 150]) await touch("touchMove", ...fingers(gap));
    await touch("touchEnd");
    const zoom = (await editor.county(FINNEY).boundingBox())!.width / width;
    ok(Math.abs(zoom - 3) < 0.3, `Fingers three times as far apart zoomed by ${zoom}`);
    await expectDrawing(page, start);
    equal(await steps(page), ["Start"]);

    await touch("touchStart", { x, y });
    await touch("touchEnd");
    await editor.showsDistrict(FINNEY, "1");
    equal(await steps(page), ["Start", "Paint Pacific"]);
  },

  async "makes one step of an arrow key that is held"(editor) {
    const { page } = editor;
    await editor.select(ELKO);
    const handle = page.locator("#handles circle").first();
    const from = await editor.moveTo(handle);
    await handle.focus();
    for (let repeat = 0; repeat < 6; repeat++) await page.keyboard.down("ArrowRight");
    await page.keyboard.up("ArrowRight");
    ok(Math.abs((await editor.moveTo(handle)).x - from.x - 30) < 1);
    equal(await steps(page), ["Start", `Reshape ${ELKO}`]);
    await page.keyboard.press("ArrowRight");
    equal((await steps(page)).length, 3);
  },

  async "starts over, in a step that can be undone"(editor) {
    const { page } = editor;
    const start = await drawing(page);
    await page.click("#start-over");
    await editor.stroke("1", [POLK]);
    await editor.select(ELKO);
    await editor.startReshaping(20, 20);
    await page.mouse.up();
    const edited = await drawing(page);
    await page.click("#start-over");
    await expectDrawing(page, start);
    equal(await steps(page), ["Start", "Paint Pacific", `Reshape ${ELKO}`, "Start over"]);
    await page.keyboard.press("Control+z");
    await expectDrawing(page, edited);
  },

  async "gives the arrow keys to a point that is clicked after the slider"(editor) {
    const { page } = editor;
    await editor.stroke("1", [POLK]);
    await editor.select(ELKO);
    await page.locator("#slider").press("End");
    const handle = page.locator("#handles circle").first();
    const from = await editor.moveTo(handle);
    await page.mouse.down();
    await page.mouse.up();
    await page.keyboard.press("ArrowLeft");
    ok(Math.abs((await editor.moveTo(handle)).x - from.x + 5) < 1);
    equal(await page.textContent("#position"), "Step 2 of 2");
  },

  async "redoes on Ctrl+Y, and undoes on Ctrl+Z in any layout"(editor) {
    const { page } = editor;
    const device = await page.context().newCDPSession(page);
    const withControl = (key: string, code: string) =>
      device.send("Input.dispatchKeyEvent", { type: "rawKeyDown", modifiers: 2, key, code });
    await editor.stroke("1", [POLK]);
    // American, Russian, and German, which has Y and Z the other way round.
    const layouts = [["z", "KeyZ", "y", "KeyY"], ["я", "KeyZ", "н", "KeyY"], [
      "z",
      "KeyY",
      "y",
      "KeyZ",
    ]];
    for (const [undoKey, undoCode, redoKey, redoCode] of layouts) {
      await withControl(undoKey, undoCode);
      equal(await page.textContent("#position"), "Step 0 of 1");
      await withControl(redoKey, redoCode);
      equal(await page.textContent("#position"), "Step 1 of 1");
    }
  },

  async "fits a window 320 px wide"(editor) {
    const { page } = editor;
    await page.setViewportSize({ width: 320, height: 568 });
    await editor.stroke("1", [ELKO]);
    await editor.showsDistrict(ELKO, "1");
    ok((await page.locator("#slider").boundingBox())!.width > 250);
    equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
    for (const control of await page.locator("nav > button, #zoom button, #tools label").all()) {
      const { x, y, width, height } = (await control.boundingBox())!;
      const fits = x >= 0 && x + width <= 320 && y + height <= 568 && height >= 24 && height < 40;
      ok(fits, `${await control.textContent()} is ${width} by ${height} at ${x}, ${y}`);
    }
    await page.getByRole("radio", { name: "New England" }).check();
  },

  async "says so if the script, the map or the worker fails to load"(editor, errors) {
    const { page } = editor;
    const failures = [
      ["main.js", 404, "could not start"],
      ["atlas.firn", 404, "status 404"],
      ["atlas.firn", 200, "could not start"],
      ["totals_worker.js", 404, "totals are not available"],
    ] as const;
    for (const [file, status, message] of failures) {
      await page.context().unrouteAll();
      await page.context().route(`**/${file}`, (route) => route.fulfill({ status, body: "Oops" }));
      await page.reload();
      await editor.shows("[role=alert]", message);
    }
    await editor.stroke("1", [POLK]);
    await editor.showsDistrict(POLK, "1");
    equal(errors.splice(0).filter((error) => !error.includes("404")), []);
  },
};
