import { SortedMap, TransientSortedMap } from "@firn/collections";
import { describeRules } from "../support/conformance.ts";

describeRules({
  type: SortedMap,
  transientType: TransientSortedMap,
  keyed: true,
  setAdds: true,
  badKeys: [false, true, null, undefined, 1n, NaN, -1, 2 ** 32, Infinity, [1]],
  from: (values) => SortedMap.from(values.map((value, i) => [i, value])),
  add: (transient, value) => transient.set((transient.lastKey() ?? -1) + 1, value),
});
