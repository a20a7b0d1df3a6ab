/// <reference lib="dom" />
/** Saving and tabs. No check waits for "Saved" between an edit and the reload or close after it. */
import { deepStrictEqual as equal, notDeepStrictEqual as notEqual, ok } from "node:assert";
import { readFileSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { History } from "@firn/collections";
import { autosave, fileStorage } from "@firn/collections/autosave";
import type { Dialog, JSHandle, Page } from "playwright-core";
import { atlas, type Checks, type Editor, indexOf } from "./browser.ts";
import { differing, drawing, ELKO, expectDrawing, FINNEY, NYE, POLK, steps } from "./reading.ts";

/**
 * What version 0.1.0 of the editor stored after painting Polk with 1, reshaping Elko, painting Elko
 * with 4, and one undo. It was given squares for outlines, so that the file holds no map.
 */
const OLD_SAVE = gunzipSync(readFileSync(new URL("save_0.1.0.firn.gz", import.meta.url)));

const OLD = { database: "firn-editor", store: "saves" };
const LOG = { database: "firn-districts", store: "firn-log" };

/** Leaves `bytes` as all that is saved, in the way that version 0.1.0 or this one keeps them. */
async function putSave(page: Page, place: typeof OLD, bytes: Uint8Array): Promise<void> {
  if (place === OLD) await clearSiteData(page);
  await page.evaluate(({ database, store, isOld, text }) =>
    new Promise((resolve) => {
      const bytes = Uint8Array.fromBase64(text);
      const opening = indexedDB.open(database);
      opening.onupgradeneeded = () => opening.result.createObjectStore(store);
      opening.onsuccess = () => {
        const saves = opening.result.transaction(store, "readwrite").objectStore(store);
        saves.clear();
        if (isOld) saves.put(bytes, "history");
        else saves.add({ id: "first", parent: "", isSnapshot: true, bytes });
        saves.transaction.oncomplete = resolve;
      };
    }), { ...place, isOld: place === OLD, text: bytes.toBase64() });
}

/** The bytes of each entry in a store, in base 64. */
function stored(page: Page, place: typeof OLD): Promise<string[]> {
  return page.evaluate(({ database, store }) =>
    new Promise<string[]>((resolve) => {
      const opening = indexedDB.open(database);
      opening.onsuccess = () => {
        const all = opening.result.transaction(store).objectStore(store).getAll();
        all.onsuccess = () => resolve(all.result.map((entry) => (entry.bytes ?? entry).toBase64()));
      };
    }), place);
}

async function clearSiteData(page: Page): Promise<void> {
  const device = await page.context().newCDPSession(page);
  const { origin } = new URL(page.url());
  await device.send("Storage.clearDataForOrigin", { origin, storageTypes: "all" });
}

async function logOf(state: unknown): Promise<Uint8Array> {
  const folder = await Deno.makeTempDir();
  await (await autosave(new History(state), fileStorage(`${folder}/log`))).close();
  return Deno.readFile(`${folder}/log`).finally(() => Deno.remove(folder, { recursive: true }));
}

const reloadSoon = (page: Page) => page.evaluate(() => void setTimeout(() => location.reload()));

/** Ends a stroke, and reloads in that very event. If the browser asks, the answer is to leave. */
async function releaseAndReload(editor: Editor): Promise<void> {
  const { page } = editor;
  await page.evaluate(() => addEventListener("pointerup", () => location.reload()));
  await Promise.all([page.waitForEvent("load"), page.mouse.up()]);
  await editor.started();
}

/** Reloads at once. Whenever the browser asks first, stays and tries again. */
async function reloadUnlessAsked(editor: Editor): Promise<void> {
  const { page } = editor;
  const stay = (dialog: Dialog) => dialog.dismiss().then(() => reloadSoon(page));
  page.on("dialog", stay);
  const loaded = page.waitForEvent("load");
  await reloadSoon(page);
  await loaded;
  page.off("dialog", stay);
  await editor.started();
}

/** Closes a tab in the same way. A plain `page.close()` would not let the browser ask. */
async function closeUnlessAsked({ page }: Editor): Promise<void> {
  const closed = page.waitForEvent("close");
  page.on("dialog", (dialog) => dialog.dismiss());
  // Chromium ignores a request while it deals with the last, and fails one once the tab has gone.
  do {
    await page.close({ runBeforeUnload: true }).catch(() => {});
  } while (!await Promise.race([closed, delay(250)]));
}

/** Reads the save in a tab until `end` is called. Every tab's writes wait for that. */
function keepReading(page: Page): Promise<JSHandle<{ end(): void }>> {
  return page.evaluateHandle(({ database, store }) =>
    new Promise<{ end(): void }>((resolve) => {
      const opening = indexedDB.open(database);
      opening.onsuccess = () => {
        const saves = opening.result.transaction(store).objectStore(store);
        let hasEnded = false;
        saves.count().onsuccess = function readAgain() {
          resolve({ end: () => void (hasEnded = true) });
          if (!hasEnded) saves.count().onsuccess = readAgain;
        };
      };
    }), LOG);
}

/** Tries to reload, expects the browser to ask, and stays. */
async function expectToBeAsked(page: Page): Promise<void> {
  const asked = page.waitForEvent("dialog");
  await reloadSoon(page);
  equal((await asked).type(), "beforeunload");
  await (await asked).dismiss();
}

/** Keeps a tab from telling the others that it has saved, as if it had closed too soon for that. */
function silence({ page }: Editor): Promise<void> {
  return page.evaluate(() => void (BroadcastChannel.prototype.postMessage = () => {}));
}

export const savingChecks: Checks = {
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

    await editor.open();
    equal(await steps(page), ["Start", `Reshape ${ELKO}`, "Paint Gulf"]);
    await expectDrawing(page, present);
    await page.keyboard.press("Control+Shift+Z");
    await editor.shows("#redrawn", "Redrew 1 of");
    await expectDrawing(page, last);
    await page.locator("#slider").fill("0");
    await expectDrawing(page, start);
  },

  async "keeps two clicks that a reload follows at once"(editor) {
    for (const key of ["1", "4", "5", "6"]) {
      await editor.stroke(key, [POLK]);
      await editor.startStroke(key, [ELKO]);
      await releaseAndReload(editor);
      for (const county of [POLK, ELKO]) await editor.showsDistrict(county, key);
    }
    equal(await editor.page.textContent("#position"), "Step 8 of 8");
  },

  async "keeps the stroke of a tab that closes at once, and the next one in another tab"(editor) {
    const other = await editor.newTab();
    await silence(other);
    await other.stroke("1", [POLK]);
    await closeUnlessAsked(other);
    await editor.stroke("4", [ELKO]);
    await editor.showsDistrict(POLK, "1");
    await editor.open();
    await editor.showsDistrict(POLK, "1");
    await editor.showsDistrict(ELKO, "4");
  },

  async "asks before leaving while a write waits for another tab's read"(editor) {
    const reading = await keepReading((await editor.newTab()).page);
    await editor.stroke("1", [POLK]);
    await expectToBeAsked(editor.page);
    await reading.evaluate(({ end }) => end());
    await reloadUnlessAsked(editor);
    await editor.showsDistrict(POLK, "1");
  },

  async "catches up on focus, and takes back its notice once a read works again"(editor) {
    const { page } = editor;
    const other = await editor.newTab();
    await silence(other);
    await other.stroke("1", [POLK]);
    await closeUnlessAsked(other);
    const focus = () => page.evaluate(() => dispatchEvent(new Event("focus")));
    await page.evaluate(() => {
      const { getAll } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.getAll = () => {
        IDBObjectStore.prototype.getAll = getAll;
        throw new DOMException("Just this once", "UnknownError");
      };
    });
    await focus();
    await editor.shows("#notice", "Just this once");
    await focus();
    await editor.showsDistrict(POLK, "1");
    await editor.shows("#saved", "Saved");
    ok(await page.isHidden("#notice"));
  },

  async "shows each tab the other's strokes, and undoes only its own"(one) {
    const other = await one.newTab();
    const start = await drawing(one.page);
    const bothShow = async (county: string, key: string) => {
      for (const tab of [one, other]) await tab.showsDistrict(county, key);
    };
    await one.stroke("1", [FINNEY, POLK]);
    await bothShow(POLK, "1");
    await other.stroke("4", [ELKO]);
    await other.stroke("5", [POLK]);
    await bothShow(POLK, "5");
    await bothShow(ELKO, "4");
    equal(await steps(one.page), ["Start", "Paint Pacific"]);
    equal(await steps(other.page), ["Start", "Paint Gulf", "Paint Great Lakes"]);

    await one.page.keyboard.press("Control+z");
    await bothShow(FINNEY, "3");
    const theirs = [indexOf(ELKO), indexOf(POLK)].sort((a, b) => a - b);
    for (const { page } of [one, other]) equal(differing(start, await drawing(page)), theirs);
    await one.page.keyboard.press("Control+y");
    await bothShow(FINNEY, "1");
    await other.page.locator("#slider").fill("0");
    await bothShow(ELKO, "2");
    await bothShow(POLK, "1");
    await expectDrawing(one.page, await drawing(other.page));
  },

  async "keeps a stroke that a reload follows at once, after taking in another tab's"(one) {
    await (await one.newTab()).stroke("4", [ELKO]);
    await one.showsDistrict(ELKO, "4");
    await one.stroke("1", [POLK]);
    await reloadUnlessAsked(one);
    await one.showsDistrict(POLK, "1");
    await one.page.keyboard.press("Control+z");
    await one.showsDistrict(POLK, "3");
    await one.showsDistrict(ELKO, "4");
  },

  async "takes in another tab's work in the middle of a stroke"(one) {
    const other = await one.newTab();
    await one.startStroke("1", [POLK]);
    await other.stroke("4", [ELKO]);
    await one.showsDistrict(ELKO, "4");
    await one.moveTo(FINNEY);
    await one.page.mouse.up();
    await other.showsDistrict(FINNEY, "1");
    await expectDrawing(other.page, await drawing(one.page));

    await one.startStroke("5", [POLK]);
    await other.stroke("4", [NYE]);
    await one.showsDistrict(NYE, "4");
    await one.page.keyboard.press("Escape");
    await one.showsDistrict(POLK, "1");
    await expectDrawing(one.page, await drawing(other.page));
    equal(await steps(one.page), ["Start", "Paint Pacific"]);
  },

  async "merges the work of two tabs that save at once"(one) {
    const other = await one.newTab();
    await one.select(ELKO);
    await one.startReshaping(20, 20);
    await other.startStroke("1", [FINNEY, POLK]);
    const outline = await one.county(ELKO).getAttribute("d");
    await Promise.all([one.page.mouse.up(), other.page.mouse.up()]);
    await one.showsDistrict(POLK, "1");
    await other.page.locator(`#counties [d="${outline}"]`).waitFor();
    await expectDrawing(other.page, await drawing(one.page));
    await expectDrawing((await one.newTab()).page, await drawing(one.page));
  },

  async "writes nothing for a click on the ocean in another tab"(editor) {
    const other = await editor.newTab();
    const before = await stored(editor.page, LOG);
    await other.page.mouse.click(340, 400);
    equal([await other.page.textContent("#place"), await steps(other.page)], ["", ["Start"]]);
    ok((await stored(other.page, LOG)).join() === before.join(), "The save is as it was");
    await editor.startStroke("1", [POLK]);
    await releaseAndReload(editor);
    await editor.showsDistrict(POLK, "1");
  },

  async "saves again after the site's data is cleared"(editor) {
    await editor.stroke("1", [POLK]);
    await clearSiteData(editor.page);
    await editor.stroke("4", [ELKO]);
    await reloadUnlessAsked(editor);
    equal(await steps(editor.page), ["Start", "Paint Pacific", "Paint Gulf"]);
  },

  async "asks before leaving while writes fail, and saves once they work"(editor) {
    const { page } = editor;
    const repair = await page.evaluateHandle(() => {
      const { add } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.add = () => {
        throw new DOMException("Full", "QuotaExceededError");
      };
      return () => void (IDBObjectStore.prototype.add = add);
    });
    await editor.stroke("1", [POLK]);
    await expectToBeAsked(page);
    await editor.shows("#notice", "quota");
    await editor.shows("#saved", "Not saving");

    await repair.evaluate((repair) => repair());
    await editor.stroke("4", [ELKO]);
    await reloadUnlessAsked(editor);
    equal(await steps(page), ["Start", "Paint Pacific", "Paint Gulf"]);
  },

  async "reports a damaged or foreign save, and replaces it only when told to"(editor) {
    const { page } = editor;
    const damaged = (bytes: Uint8Array) => Uint8Array.from(bytes).with(1000, bytes[1000] ^ 1);
    const saves = [
      [LOG, await logOf("foreign")],
      [LOG, damaged(await logOf(atlas.start))],
      [OLD, damaged(OLD_SAVE)],
    ] as const;
    for (const [place, bytes] of saves) {
      await putSave(page, place, bytes);
      await editor.open();
      await editor.shows("#notice", "could not be loaded");
      await editor.stroke("1", [POLK]);
      await editor.shows("#saved", "Not saving");
      await expectToBeAsked(page);
      ok((await stored(page, place)).join() === bytes.toBase64(), "The save is as it was");
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        page.click("#download"),
      ]);
      ok(readFileSync(await download.path()).equals(bytes));

      await page.click("#overwrite");
      await reloadUnlessAsked(editor);
      equal(await steps(page), ["Start", "Paint Pacific"]);
      ok(await page.isHidden("#notice"));
    }
  },

  async "goes on from what version 0.1.0 saved, and leaves that as it is"(editor) {
    const { page } = editor;
    await putSave(page, OLD, OLD_SAVE);
    await editor.open();
    equal(await steps(page), ["Start", "Paint Pacific", `Reshape ${ELKO}`, "Paint Gulf"]);
    await editor.showsDistrict(POLK, "1");
    await editor.showsDistrict(ELKO, "2");
    await page.keyboard.press("Control+y");

    await editor.open();
    await editor.showsDistrict(ELKO, "4");
    const reshaped = await editor.county(ELKO).getAttribute("d");
    await page.locator("#slider").fill("0");
    await editor.showsDistrict(POLK, "3");
    notEqual(await editor.county(ELKO).getAttribute("d"), reshaped);
    ok((await stored(page, OLD)).join() === OLD_SAVE.toBase64(), "The old save is as it was");
  },
};
