/** Each collection that has changes: how to make one of a size, and a random write to it. */
import {
  Arena,
  Chunked,
  f64,
  keyFrom,
  RampTable,
  SecondaryMap,
  Slab,
  SlotMap,
  SortedMap,
  struct,
  u32,
  Vector,
} from "@firn/collections";
import { range } from "../support/random.ts";

const point = (n) => ({ x: n });
const row = (n) => range(n % 4, () => n);
const itself = (n) => n;

function sequence(type, valueOf, layout) {
  return {
    create: (size) => type.from(range(size, valueOf), { layout }),
    write(transient, random) {
      const index = random(transient.size + 1);
      const count = random(Math.min(40, transient.size - index + 1));
      if (index < transient.size && random(2)) transient.set(index, valueOf(random(9)));
      else transient.splice(index, count, range(random(40), () => valueOf(random(9))));
    },
  };
}

function keyed(type, add, layout) {
  const valueOf = layout ? point : itself;
  return {
    create: (size) => type.empty({ layout }).edit((t) => range(size, (n) => add(t, valueOf(n), n))),
    write(transient, random) {
      const key = [...transient.keys()][random(transient.size)];
      const choice = key === undefined ? 0 : random(3);
      if (choice === 0) add(transient, valueOf(random(9)), random(400));
      else if (choice === 1) transient.delete(key);
      else transient.set(key, valueOf(random(9)));
    },
  };
}

const insert = (transient, value) => transient.insert(value);

export const SUBJECTS = {
  "SortedMap": keyed(SortedMap, (transient, value, n) => transient.set(`id${n}`, value)),
  "Vector": sequence(Vector, itself),
  "Vector of structs": sequence(Vector, point, struct({ x: f64 })),
  "RampTable": sequence(RampTable, row),
  "RampTable of numbers": sequence(RampTable, row, u32),
  "Chunked": sequence(Chunked, row, u32),
  "Slab": keyed(Slab, insert),
  "Arena": keyed(Arena, insert),
  "SlotMap": keyed(SlotMap, insert),
  "SlotMap of structs": keyed(SlotMap, insert, struct({ x: f64 })),
  "SecondaryMap": keyed(SecondaryMap, (transient, value, n) => transient.set(keyFrom(n, 1), value)),
};
