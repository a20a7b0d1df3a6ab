import * as firn from "@firn/collections";
import type { Layout } from "@firn/collections";

const { Arena, SecondaryMap, Slab, SlotMap, struct, Vector } = firn;
const COUNT = 600;
const FEW = 100;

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

/** What the collections have in common, as far as the warm-up needs it. */
interface Subject extends Iterable<unknown> {
  keys(): Iterable<number>;
  get(key: number): unknown;
  set(key: number, value: unknown): Subject;
  delete(key: number): unknown;
  forEach(visit: () => void): void;
  edit(recipe: (transient: Subject) => void): Subject;
}

function exercise(subject: Subject): void {
  const keys = Array.from(subject.keys());
  const history = new firn.History({ subject }, { limit: 50 });
  keys.forEach((key, i) => {
    const value = subject.get(keys[(i + 1) % keys.length]);
    if (i % 2) history.push({ subject: history.present.subject.set(key, value) });
    else history.edit((doc) => void (doc.subject as Subject).set(key, value));
  });
  const thinned = history.present.subject.edit((t) =>
    keys.toReversed().forEach((key, i) => i % 30 ? t.set(key, t.get(key)) : t.delete(key))
  );
  thinned.forEach(() => {});
  Array.from(thinned);
}

/** Uses every layout and collection, so that inline caches are as crowded as in a large app. */
export function warmUp(): void {
  for (const [layout, sample] of LAYOUTS) {
    const values = Array.from({ length: COUNT }, (_, n) => sample(n));
    const entries = values.map((value, slot) => [firn.keyFrom(slot, 1), value] as const);
    const dense = Vector.from(values, { layout }).edit((t) => values.forEach((v) => t.push(v)));
    const spliced = values.reduce<typeof dense>((items, v, i) => items.splice(i, 0, [v]), dense);
    for (const vector of [dense, spliced]) Array.from(vector.pages());
    const few = dense.slice(0, FEW);
    const subjects = [
      dense,
      spliced.slice(0, COUNT),
      ...[Slab, Arena, SlotMap]
        .map((type) => (type as typeof Slab).empty({ layout }).insertAll(values)[0]),
      SecondaryMap.from(entries, { layout }),
      firn.SortedMap.from(entries.slice(0, FEW), { layout }),
      firn.IdMap.from(entries.slice(0, FEW), { layout }),
      firn.RampTable.from(few.chunks(2), { layout }),
      firn.Select.from(few.keys(), dense),
      firn.Chunked.fromStride(10, few),
    ];
    for (const subject of subjects) exercise(subject as unknown as Subject);
    Array.from(firn.Sparse.fromIndexes(few.keys(), few, { dimension: FEW }));
  }
}
