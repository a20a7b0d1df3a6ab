/// <reference lib="dom" />
/** Screenshots in 256 colours, which take a fraction of the bytes of Chromium's own. */
import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";
import type { Page } from "playwright-core";

export async function smallScreenshot(page: Page): Promise<Uint8Array> {
  const { width, height } = page.viewportSize()!;
  const rgba = await pixelsOf(page);
  const pixels = Array.from({ length: width * height }, (_, i) => rgba.readUIntBE(4 * i, 3));

  // The commonest colours, leaving out any that is hard to tell from one already taken.
  const colors = [...Map.groupBy(pixels, (color) => color)]
    .sort(([, a], [, b]) => b.length - a.length).map(([color]) => color);
  const palette: number[] = [];
  for (const color of colors) {
    if (palette.length < 256 && palette.every((taken) => distance(taken, color) > 7)) {
      palette.push(color);
    }
  }
  const nearest = new Map(colors.map((color) => {
    const distances = palette.map((taken) => distance(taken, color));
    return [color, distances.indexOf(Math.min(...distances))];
  }));

  // Each row starts with a zero, for "not filtered".
  const rows = Buffer.alloc((width + 1) * height);
  pixels.forEach((color, i) => rows[i + 1 + Math.floor(i / width)] = nearest.get(color)!);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", [...uint32(width), ...uint32(height), 8, 3, 0, 0, 0]),
    chunk("PLTE", palette.flatMap((color) => uint32(color).slice(1))),
    chunk("IDAT", deflateSync(rows, { level: 9 })),
    chunk("IEND", []),
  ]);
}

/** Has the browser decode its own screenshot. */
async function pixelsOf(page: Page): Promise<Buffer> {
  const rgba = await page.evaluate(async (png) => {
    const image = await createImageBitmap(new Blob([Uint8Array.fromBase64(png)]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d")!;
    context.drawImage(image, 0, 0);
    return new Uint8Array(context.getImageData(0, 0, image.width, image.height).data).toBase64();
  }, (await page.screenshot()).toString("base64"));
  return Buffer.from(rgba, "base64");
}

const uint32 = (value: number) => [24, 16, 8, 0].map((shift) => value >>> shift & 255);

function distance(a: number, b: number): number {
  return Math.hypot(...[16, 8, 0].map((shift) => (a >> shift & 255) - (b >> shift & 255)));
}

function chunk(type: string, data: Uint8Array | number[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  return Buffer.from([...uint32(data.length), ...body, ...uint32(crc32(body))]);
}
