/** Prints the collections that hold an array which V8 marks as holey. It needs V8's natives. */
import { f64, i64, SlotMap, SortedMap, struct, text, Vector } from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { stateOf } from "../../src/collection/collection.ts";
import { blankReferences } from "../../src/support/blank_arrays.ts";

const isHoley = new Function("array", "return %HasHoleyElements(array)");

function holdsHoley(node) {
  if (typeof node !== "object" || node === null || ArrayBuffer.isView(node)) return false;
  return Array.isArray(node) ? isHoley(node) || node.some(holdsHoley) : Object.entries(node)
    .some(([name, child]) => !["format", "config", "leaves"].includes(name) && holdsHoley(child));
}

const samples = [
  [undefined, (n) => n],
  [undefined, (n) => ({ n })],
  [f64, (n) => n / 2],
  [i64, BigInt],
  [struct({ x: f64, name: text }), (n) => ({ x: n, name: "a" })],
];

const builders = {
  Vector: (values, layout) => Vector.from(values, { layout }).splice(3, 1).push(values[0]),
  SlotMap: (values, layout) => SlotMap.empty({ layout }).insertAll(values)[0],
  SortedMap: (values, layout) => SortedMap.from(values.map((v, n) => [`k${n}`, v]), { layout }),
};

const found = new Set(holdsHoley({ page: new Array(3) }) ? [] : ["the check sees nothing"]);
if (isHoley(blankReferences(1000))) found.add("a long blank");
for (const [layout, sample] of samples) {
  const values = Array.from({ length: 1200 }, (_, n) => sample(n));
  for (const [name, build] of Object.entries(builders)) {
    // Optimised code makes other kinds of array than the interpreter does.
    for (let round = 0; round < 200; round++) {
      const built = build(values, layout);
      if (round % 50 !== 49) continue;
      const versions = [built, decode(encode(built))];
      if (versions.map(stateOf).some(holdsHoley)) found.add(`${name} of ${layout?.name ?? "any"}`);
    }
  }
}
console.log(JSON.stringify([...found]));
