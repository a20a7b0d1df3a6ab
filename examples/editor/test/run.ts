/** Runs each check in a fresh browser profile. Usage: `deno task test:browser [part of a name]`. */
import { deepStrictEqual } from "node:assert";
import { Editor, withBrowser } from "./browser.ts";
import { editingChecks } from "./editing_checks.ts";
import { savingChecks } from "./saving_checks.ts";

/** Playwright limits its own waits, but not those of a script in the page. */
const DEADLINE = 180_000;

const [filter = ""] = Deno.args;
let passed = 0;
let failed = 0;

await withBrowser(async (browser, url) => {
  for (const [name, check] of Object.entries({ ...editingChecks, ...savingChecks })) {
    if (!name.includes(filter)) continue;
    const context = await browser.newContext({ viewport: { width: 1280, height: 760 } });
    context.setDefaultTimeout(30_000);
    const errors: string[] = [];
    context.on("weberror", (event) => errors.push(`${event.error().stack}`));
    context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    const start = performance.now();
    const deadline = setTimeout(
      () => context.close({ reason: "The check took too long" }),
      DEADLINE,
    );
    try {
      await check(await new Editor(await context.newPage()).open(url), errors);
      deepStrictEqual(errors, [], "The console has errors");
      console.log(`ok      ${name} (${Math.round(performance.now() - start)} ms)`);
      passed++;
    } catch (error) {
      console.log(`FAILED  ${name}\n`, error, ...errors);
      failed++;
    }
    clearTimeout(deadline);
    await context.close();
  }
});

console.log(`\n${passed} passed, ${failed} failed`);
Deno.exit(failed === 0 && passed > 0 ? 0 : 1);
