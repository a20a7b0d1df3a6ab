import { TransientVector, Vector } from "@firn/collections";
import { describeRules } from "../support/conformance.ts";

describeRules({
  type: Vector,
  transientType: TransientVector,
  from: (values) => Vector.from(values),
  add: (transient, value) => transient.push(value),
});
