/** Remakes `docs/editor.png`. Usage: `deno task example:editor:screenshot`. */
import { Editor, withBrowser } from "./browser.ts";
import { smallScreenshot } from "./small_png.ts";

await withBrowser(async (browser, url) => {
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
  const editor = await new Editor(page).open(url);
  await editor.stroke("1", [
    "Washoe, Nevada",
    "Humboldt, Nevada",
    "Pershing, Nevada",
    "Churchill, Nevada",
  ]);
  await editor.stroke("2", [
    "El Paso, Texas",
    "Culberson, Texas",
    "Pecos, Texas",
    "Brewster, Texas",
    "Presidio, Texas",
    "Jeff Davis, Texas",
  ]);
  await editor.select("Elko, Nevada");
  await editor.startReshaping(15, 15);
  await page.mouse.up();
  await page.keyboard.press("0");
  await editor.stroke("5", [
    "Dubuque, Iowa",
    "Polk, Iowa",
    "Lancaster, Nebraska",
    "Finney, Kansas",
  ]);
  await editor.stroke("6", ["Crittenden, Arkansas", "Pulaski, Arkansas"]);
  await editor.stroke("7", ["Mobile, Alabama", "Houston, Alabama"]);
  await page.keyboard.press("Control+z");
  await page.keyboard.press("5");
  await editor.moveTo("Finney, Kansas");
  await editor.shows("#saved", "Saved");
  const path = new URL("../../../docs/editor.png", import.meta.url);
  await Deno.writeFile(path, await smallScreenshot(page));
});
