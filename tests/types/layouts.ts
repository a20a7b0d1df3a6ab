/** Checked by the compiler, never run. */
import {
  bool,
  f32,
  f64,
  i64,
  type Index,
  type Infer,
  json,
  type JsonValue,
  type Key,
  key,
  SlotMap,
  struct,
  text,
  Vector,
} from "@firn/collections";
import { typeOf } from "./exactly.ts";

type BodyKey = Key<"body">;
const layout = struct({ x: f32, id: i64, on: bool, name: text, data: json, next: key<BodyKey>() });
type Body = Infer<typeof layout>;
declare const body: Body;

typeOf(body).is<{
  readonly x: number;
  readonly id: bigint;
  readonly on: boolean;
  readonly name: string;
  readonly data: JsonValue;
  readonly next: BodyKey;
}>(true);

const bodies = SlotMap.empty({ layout, key: key<BodyKey>() });
typeOf(bodies).is<SlotMap<Body, BodyKey>>(true);
typeOf(Vector.empty({ layout: f64, key: key<Index<"t">>() })).is<Vector<number, Index<"t">>>(true);
typeOf(bodies.getField(body.next, "id")).is<bigint | undefined>(true);
// @ts-expect-error The field holds numbers.
bodies.setField(body.next, "x", "1");
// @ts-expect-error There is no such field.
bodies.getField(body.next, "y");
// @ts-expect-error Fields are missing.
bodies.insert({ x: 1 });
// @ts-expect-error A struct that was read is read-only.
bodies.getOrThrow(body.next).x = 1;
// @ts-expect-error The layout holds numbers.
Vector.from(["1"], { layout: f64 });

bodies.updateColumns(["x"], (columns, _, keyAt) => {
  columns.x[0] += 1;
  typeOf(keyAt(0)).is<BodyKey>(true);
  // @ts-expect-error It was not asked for.
  columns.name;
});
// @ts-expect-error A scan cannot write.
bodies.scanColumns(["x"], ({ x }) => x[0] = 1);

const samples = Vector.from([1, 2], { layout: f64 });
samples.push(3).toTypedArray(Float64Array).fill(0);
for (const page of samples.pages()) {
  typeOf([page.length, page[0], ...page]).is<number[]>(true);
  // @ts-expect-error A page cannot be written.
  page[0] = 1;
  // @ts-expect-error Nor through a method.
  page.fill(0);
  // @ts-expect-error Nor through its buffer.
  page.buffer;
}
