import { produce } from "immer";
import {
  chooseFrom,
  Chunked,
  f32,
  History,
  type Index,
  Offsets,
  RampTable,
  type ReadonlyPage,
  Select,
  Sparse,
  text,
  u32,
  Vector,
} from "@firn/collections";
import { is } from "../support/same_type.ts";

type NodeId = Index<"node">;
declare const node: NodeId;
type Numbers = Vector<number>;

const table = RampTable.from([[1]], { layout: u32 });
const numbers = Vector.from([1, 2], { layout: f32 });
const points = Chunked.fromStride(2, numbers);
const shapes = Chunked.fromSizes([1], points);
is<Chunked<Chunked<Numbers>>>()(shapes.push([[1, 2]]).apply(shapes.diff(shapes)));
is<Select<Numbers>>()(shapes.getOrThrow(0).getOrThrow(0));
is<number[][][]>()(shapes.toArray());
is<Chunked<Vector<string>>>()(points.mapData((data) => data.map(String)));
shapes.update(0, (shape) => shape.update(0, (point) => point.set(0, 1)));
// @ts-expect-error One level is missing.
shapes.push([1, 2]);
// @ts-expect-error An array is no Firn sequence.
Chunked.fromStride(1, [1]);
// @ts-expect-error Nor is a transient.
Chunked.fromStride(1, numbers.transient());
// @ts-expect-error Nor are offsets.
Chunked.fromStride(1, Offsets.from([0]));

const picked = Select.from([0], points);
is<Select<Chunked<Numbers>>>()(Select.from([0], Select.fromRange({}, picked)));
is<Chunked<Numbers>>()(picked.set(0, [3, 4]).collapse());
is<Select<Numbers>>()(Chunked.fromStride(1, Select.from([0], numbers)).getOrThrow(0));
is<ReadonlyPage<number>>()(Select.from([0], table).getOrThrow(0));
is<Vector<NodeId>>()(Select.from([node], Vector.empty<string, NodeId>()).indexes());
// @ts-expect-error The target takes a NodeId.
Select.from([0], Vector.empty<string, NodeId>());

const matrix = Chunked.fromSizes([1], Sparse.from([[0, 1]], { dimension: 1, layout: f32 }));
is<[number, number]>()(matrix.getOrThrow(0).getOrThrow(0));
is<Chunked<Sparse<Numbers>>>()(matrix.sortByIndex().compress((a, b) => a + b).push([[0, 2]]));
matrix.edit((t) => t.prune((value) => value.toFixed(), { combine: Math.max }));
// @ts-expect-error These chunks are not sparse.
points.sortByIndex();

is<Chunked<Vector<string>>>()(Chunked.fromJSON({}, { layout: text }));
is<Chunked<Sparse<Numbers>>>()(
  Chunked.fromJSON({}, { load: (json) => Sparse.fromJSON(json, { layout: f32 }) }),
);

const state = { table, shapes, picked, matrix, offsets: Offsets.from([0]) };
declare function keep<Name extends keyof typeof state>(
  name: Name,
  value: typeof state[Name],
): typeof state[Name];
produce(state, (draft) => {
  draft.table = keep("table", draft.table).push([1]);
  draft.shapes = keep("shapes", draft.shapes).push([]);
  draft.picked = keep("picked", draft.picked);
  draft.matrix = keep("matrix", draft.matrix).sortByIndex();
  draft.offsets = keep("offsets", draft.offsets).push(1);
});
new History(state).edit((doc) => {
  doc.table.set(0, [...doc.table.getOrThrow(0), 1]);
  doc.shapes.push([[1, 2]]);
  doc.shapes.getOrThrow(0).get(0)?.toArray();
  doc.matrix.sortByIndex();
});

is<[string, string]>()(chooseFrom(["a", "b", "c"], ([a, , c]) => [a, c], { count: 2 }));
is<number[]>()(chooseFrom(new Set([1]), (all) => all.filter(({ value }) => value > 0)));
is<Promise<[number]>>()(chooseFrom([1, 2], async ([a]) => [await a] as const, { count: 1 }));
// @ts-expect-error One too few.
chooseFrom([1, 2], ([a]) => [a], { count: 2 });
// @ts-expect-error A made-up choice.
chooseFrom([1, 2], () => [{ value: 3 }]);
