import * as firn from "@firn/collections";
import { describeRules } from "../support/conformance.ts";

for (const name of ["Slab", "Arena", "SlotMap"]) {
  describeRules({
    type: firn[name],
    transientType: firn[`Transient${name}`],
    keyed: true,
    from: (values) => firn[name].empty().insertAll(values)[0],
    add: (transient, value) => transient.insert(value),
  });
}

describeRules({
  type: firn.SecondaryMap,
  transientType: firn.TransientSecondaryMap,
  keyed: true,
  // To a side table, 2 ** 32 is a newer key for slot 0.
  badKeys: [false, null, undefined, "0", 1n, 1.5, NaN, -1, 0, 2 ** 53, [1]],
  from: (values) => firn.SecondaryMap.from(values.map((v, slot) => [firn.keyFrom(slot, 1), v])),
  add: (transient, value) => transient.set(firn.keyFrom(1000 + transient.size, 1), value),
});
