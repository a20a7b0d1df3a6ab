/** Opens a built page in Chromium. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { launchOptions } from "../chromium.ts";

/** A browser gives `SharedArrayBuffer` only to a page that is served with these. */
const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** Serves `folder`, and returns what its index.html puts in its `<output>`. Throws if the page does. */
export async function outputOfPage(folder: string): Promise<string> {
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const path = join(folder, new URL(url).pathname);
    if (!existsSync(path)) return new Response(null, { status: 404 });
    const type = path.endsWith(".html") ? "text/html" : "text/javascript";
    return new Response(readFileSync(path), { headers: { ...ISOLATION, "Content-Type": type } });
  });
  const browser = await chromium.launch(launchOptions());
  try {
    const page = await browser.newPage();
    const failed = new Promise<never>((_, reject) => page.on("pageerror", reject));
    const shown = page.goto(`http://127.0.0.1:${server.addr.port}/index.html`)
      .then(() => page.locator("output:not(:empty)").innerText());
    return await Promise.race([shown, failed]);
  } finally {
    await browser.close();
  }
}
