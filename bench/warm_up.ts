import * as firn from "@firn/collections";
import type { Layout } from "@firn/collections";

const { Arena, SecondaryMap, Slab, SlotMap, struct, Vector } = firn;
const COUNT = 700;

const small = (n: number) => n % 100;
const LAYOUTS: [Layout<unknown> | undefined, (n: number) => unknown][] = [
  [undefined, (n) => ({ n })],
  [undefined, (n) => n],
  [firn.f64, (n) => n / 2],
  [firn.f32, (n) => n / 2],
  ...[firn.i32, firn.u32, firn.i16, firn.u16, firn.i8, firn.u8, firn.key()]
    .map((layout): [Layout<unknown>, typeof small] => [layout, small]),
  [firn.i64, BigInt],
  [firn.u64, BigInt],
  [firn.bool, (n) => n % 2 === 0],
  [firn.text, String],
  [firn.json, (n) => [n]],
  [struct({ a: firn.f64, b: firn.u8, c: firn.text }), (n) => ({ a: n, b: n % 9, c: "c" })],
];

/** Uses every layout and collection, so that inline caches are as crowded as in a large app. */
export function warmUp(): void {
  for (const [layout, sample] of LAYOUTS) {
    const values = Array.from({ length: COUNT }, (_, n) => sample(n));
    let vector = Vector.from(values, { layout }).edit((t) => values.forEach((v) => t.push(v)));
    for (let i = 0; i < COUNT; i++) {
      vector = vector.set(i, vector.get(i + 1)).splice(i, 1, [values[i]]);
    }
    vector = vector.edit((t) => values.forEach((_, i) => t.set(i, t.get(i + 1))));
    vector.forEach(() => {});
    Array.from(vector);
    Array.from(vector.pages());

    const entries = values.map((value, slot) => [firn.keyFrom(slot, 1), value] as const);
    const issuers = [Slab, Arena, SlotMap].map((type) =>
      (type as typeof Slab).empty({ layout }).insertAll(values)[0]
    );
    for (let map of [...issuers, SecondaryMap.from(entries, { layout }) as never]) {
      const keys = Array.from(map.keys());
      for (const key of keys) map = map.update(key, () => map.get(keys[key * 7 % COUNT]));
      map = map.edit((t) =>
        keys.forEach((key, i) => i % 3 ? t.set(key, t.get(key)) : t.delete(key))
      );
      map.forEach(() => {});
      Array.from(map);
    }
  }
}
