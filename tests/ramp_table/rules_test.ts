import { RampTable, TransientRampTable } from "@firn/collections";
import { describeRules } from "../support/conformance.ts";

describeRules({
  type: RampTable,
  transientType: TransientRampTable,
  from: (values) => RampTable.from(values),
  add: (transient, value) => transient.push(value),
  wrap: (value) => [value, 0],
  unwrap: (row) => [...row][0],
});
