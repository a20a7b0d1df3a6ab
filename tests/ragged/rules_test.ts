import { RampTable, TransientRampTable } from "@firn/collections";
import { describeRules } from "../support/conformance.ts";

const add = (transient, value) => transient.push(value);
const rows = { add, wrap: (value) => [value, 0], unwrap: (row) => [...row][0] };

describeRules({
  ...rows,
  type: RampTable,
  transientType: TransientRampTable,
  from: (values) => RampTable.from(values),
});
