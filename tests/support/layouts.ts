import * as firn from "@firn/collections";

const { struct } = firn;

/** Every layout, as `[name, layout, sample]`. `sample(n)` fits, and reads back as it went in. */
export const layouts = [
  ["the default layout", undefined, (n) => [n, `${n}`, n + 0.5, undefined][n % 4]],
  ["f64", firn.f64, (n) => n % 11 === 0 ? NaN : n / 3],
  ["f32", firn.f32, (n) => n % 4096 / 4],
  ["i32", firn.i32, (n) => 2 ** 31 - 1 - n * 1024 % 2 ** 32],
  ["u32", firn.u32, (n) => 2 ** 32 - 1 - n],
  ["i16", firn.i16, (n) => n % 65536 - 32768],
  ["u16", firn.u16, (n) => n % 65536],
  ["i8", firn.i8, (n) => n % 256 - 128],
  ["u8", firn.u8, (n) => n % 256],
  ["i64", firn.i64, (n) => BigInt(n) - 2n ** 63n],
  ["u64", firn.u64, (n) => 2n ** 64n - 1n - BigInt(n)],
  ["bool", firn.bool, (n) => n % 2 === 0],
  ["key", firn.key(), (n) => Number.MAX_SAFE_INTEGER - n],
  ["text", firn.text, (n) => `\ud800${n}`],
  ["json", firn.json, (n) => n % 2 ? { list: [n, null] } : n],
  [
    "struct",
    struct({ x: firn.f32, id: firn.u16, name: firn.text, inner: struct({ on: firn.bool }) }),
    (n) => ({ x: n % 64 / 2, id: n % 7, name: `n${n % 5}`, inner: { on: n % 2 === 0 } }),
  ],
];
