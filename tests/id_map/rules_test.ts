import { IdMap, TransientIdMap } from "@firn/collections";
import { describeRules } from "../support/conformance.ts";

describeRules({
  type: IdMap,
  transientType: TransientIdMap,
  keyed: true,
  setAdds: true,
  badKeys: [false, true, null, undefined, 1n, NaN, -1, 2 ** 32, Infinity, [1]],
  from: (values) => IdMap.from(values.map((value, i) => [`id:${i}`, value])),
  add: (transient, value) => transient.set(`${transient.lastKey()}+`, value),
});
