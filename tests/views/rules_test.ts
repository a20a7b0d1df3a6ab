import {
  Chunked,
  Select,
  Sparse,
  TransientChunked,
  TransientSelect,
  TransientSparse,
  Vector,
} from "@firn/collections";
import { describeRules } from "../support/conformance.ts";
import { range } from "../support/random.ts";

const add = (transient, value) => transient.push(value);

describeRules({
  add,
  type: Chunked,
  transientType: TransientChunked,
  from: (values) => Chunked.from(values),
  wrap: (value) => [value, 0],
  unwrap: (chunk) => [...chunk][0],
});

describeRules({
  add,
  type: Select,
  transientType: TransientSelect,
  from: (values) => Select.from(range(values.length).reverse(), Vector.from(values.toReversed())),
});

describeRules({
  add,
  type: Sparse,
  transientType: TransientSparse,
  from: (entries) => Sparse.from(entries, { dimension: 9 }),
  wrap: (value) => [8, value],
  unwrap: ([, value]) => value,
});
