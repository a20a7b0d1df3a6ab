/** Checks `indexedDBStorage` in Chromium, with a profile on disk. */
import { deepStrictEqual as equal, match, ok, rejects } from "node:assert";
import { fileURLToPath } from "node:url";
import { build, stop } from "esbuild";
import { chromium } from "playwright-core";
import { launchOptions } from "../../../scripts/chromium.ts";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

/** Lets the page import the manual's recipe for tabs, as it is printed. */
const recipeInDocs = {
  name: "recipe-in-docs",
  setup(build) {
    build.onResolve({ filter: /^docs\// }, ({ path }) => ({ path: pathOf(`../../../${path}`) }));
    build.onResolve({ filter: /^@firn\// }, ({ path }) => ({
      path: pathOf(import.meta.resolve(path)),
    }));
    build.onLoad({ filter: /\.md$/ }, async ({ path }) => {
      const blocks = (await Deno.readTextFile(path)).split(/^```(?:ts)?$/m);
      return { contents: blocks.find((block) => block.includes("saveInStep<")), loader: "ts" };
    });
  },
};

const { outputFiles: [{ text: script }] } = await build({
  entryPoints: [pathOf("./page.js")],
  bundle: true,
  format: "esm",
  write: false,
  plugins: [recipeInDocs],
});
await stop();

const profile = await Deno.makeTempDir();
const context = await chromium.launchPersistentContext(profile, launchOptions());
let origin;

async function openTab(start = "app.open()") {
  const page = await context.newPage();
  await page.goto(origin);
  await page.evaluate(start);
  return page;
}

async function storedStrokes() {
  const page = await openTab();
  return page.evaluate("app.strokes()").finally(() => page.close());
}

async function send(page, command, parameters) {
  return (await context.newCDPSession(page)).send(command, { origin, ...parameters });
}

const checks = {
  async "keeps edits that a reload follows at once"() {
    const page = await openTab();
    for (let round = 1; round <= 10; round++) {
      // The second write begins while the first is under way.
      const edits = `app.paint("a${round}"); await null; app.paint("b${round}"); location.reload()`;
      await Promise.all([page.waitForEvent("load"), page.evaluate(`(async () => {${edits}})()`)]);
      await page.evaluate("app.open()");
      const found = await page.evaluate("[app.strokes().length, app.history.peekUndo()?.label]");
      equal(found, [2 * round, `b${round}`]);
    }
  },

  async "keeps an edit when its tab is closed at once"() {
    for (let round = 1; round <= 10; round++) {
      const page = await openTab();
      equal(await page.evaluate("app.strokes().length"), round - 1);
      await page.evaluate(`app.paint("a${round}")`);
      await page.close();
    }
    equal((await storedStrokes()).length, 10);
  },

  async "refuses a stale tab's writes, and then merges them"() {
    const [a, b] = [await openTab(), await openTab()];
    await a.evaluate("app.paint('a'); app.flush()");
    await b.evaluate("(async () => { app.paint('b'); await null; app.paint('c'); })()");
    match(await b.evaluate("app.flush()"), /^ConflictError/);
    equal(await a.evaluate("app.paint('d'); app.flush()"), "saved");
    equal(await storedStrokes(), ["a", "d"]);
    for (const page of [b, a]) await page.evaluate("app.reconcile()");
    equal(await a.evaluate("app.strokes()"), ["a", "b", "c", "d"]);
    equal(await storedStrokes(), ["a", "b", "c", "d"]);
  },

  async "keeps tabs in step by the recipe in the docs"() {
    const [a, b] = [await openTab("app.saveInStep()"), await openTab("app.saveInStep()")];
    const shows = (page, strokes) =>
      page.waitForFunction((all) => app.strokes().join("") === all, strokes, { polling: 20 });
    await a.evaluate("app.paint('a')");
    await shows(b, "a");
    // This one saves without telling the others.
    const silent = await openTab();
    await silent.evaluate("app.paint('b'); app.flush()");
    await a.evaluate("dispatchEvent(new Event('focus'))");
    await shows(a, "ab");
    await b.evaluate("app.paint('c')");
    for (const page of [a, b]) await shows(page, "abc");
  },

  async "compacts, and still refuses a stale tab"() {
    const [a, b] = [await openTab(), await openTab()];
    await a.evaluate("app.paintMuch('a', 40)");
    match(await b.evaluate("app.paint('b'); app.flush()"), /^ConflictError/);
    equal(await storedStrokes(), ["a"]);
    const chunks = await a.evaluate(`new Promise((resolve) => {
      indexedDB.open("plan").onsuccess = ({ target }) => {
        const request = target.result.transaction("firn-log").objectStore("firn-log").count();
        request.onsuccess = () => resolve(request.result);
      };
    })`);
    ok(chunks < 12, `${chunks} chunks`);
  },

  async "saves again after the site's data is cleared, or the database deleted"() {
    const page = await openTab();
    await page.evaluate("app.paint('a'); app.flush()");
    await send(page, "Storage.clearDataForOrigin", { storageTypes: "all" });
    equal(await page.evaluate("app.paint('b'); app.flush()"), "saved");
    equal(await storedStrokes(), ["a", "b"]);
    await page.evaluate("new Promise((done) => indexedDB.deleteDatabase('plan').onsuccess = done)");
    equal(await page.evaluate("app.paint('c'); app.flush()"), "saved");
    equal(await storedStrokes(), ["a", "b", "c"]);
  },

  async "reports a quota, and saves once there is room"() {
    const page = await context.newPage();
    await page.goto(origin);
    await send(page, "Storage.overrideQuotaForOrigin", { quotaSize: 500_000 });
    await page.evaluate("app.open()");
    await page.evaluate("app.paint('a'); app.flush()");
    const noise = "Float64Array.from({ length: 200_000 }, Math.random)";
    match(await page.evaluate(`app.paint("b", ${noise}); app.flush()`), /used up its quota/);
    equal(await storedStrokes(), ["a"]);
    await send(page, "Storage.overrideQuotaForOrigin", { quotaSize: 100_000_000 });
    equal(await page.evaluate("app.flush()"), "saved");
    equal(await storedStrokes(), ["a", "b"]);
  },

  async "leaves a foreign database alone"() {
    const page = await openTab();
    await page.evaluate(`new Promise((resolve) => {
      const request = indexedDB.open("other");
      request.onupgradeneeded = () => request.result.createObjectStore("theirs");
      request.onsuccess = () => resolve();
    })`);
    await rejects(page.evaluate("app.open('other')"), /DecodeError.*not one that `autosave` made/);
  },
};

let [passed, failed] = [0, 0];
for (const [name, check] of Object.entries(checks)) {
  // A new port is a new origin, with no data yet.
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => {
    const headers = { "Content-Type": "text/html; charset=utf-8", "Connection": "close" };
    return new Response(`<script type="module">${script}</script>`, { headers });
  });
  server.unref();
  origin = `http://127.0.0.1:${server.addr.port}`;
  try {
    await check();
    console.log(`ok      ${name}`);
    passed++;
  } catch (error) {
    console.log(`FAILED  ${name}\n`, error);
    failed++;
  }
  for (const page of context.pages().slice(1)) await page.close();
}
await context.close();
await Deno.remove(profile, { recursive: true });

console.log(`\n${passed} passed, ${failed} failed`);
Deno.exit(failed === 0 ? 0 : 1);
