/** Random versions of every kind of collection that a selector takes. */
import {
  Arena,
  i32,
  IdMap,
  SecondaryMap,
  Slab,
  SlotMap,
  SortedMap,
  SortedSet,
  struct,
  Vector,
} from "../../mod.ts";
import { LAST_GENERATION, packKey } from "../../src/keyed/key.ts";
import { range } from "../support/random.ts";

/** How a number is stored, as the options of a collection and a maker of values. */
const storages = [
  [{}, (n) => ({ n })],
  [{ layout: i32 }, (n) => n],
  [{ layout: struct({ n: i32 }) }, (n) => ({ n })],
];

/** The number in any value. */
export const numberIn = (value) => typeof value === "string" ? +value.slice(2) : value.n ?? value;

const idOf = (n) => n % 5 === 0 ? n : `id${n}`;
const setId = (map, value, below, scale) => map.set(idOf(below(8 * scale)), value);
const attach = (map, value, below, scale) => {
  const slot = below(8 * scale);
  map.delete(map.keyAtSlot(slot));
  map.set(packKey(slot, 1 + below(3)), value);
};

function issue(map, value, below, scale) {
  const odd = below(20);
  if (odd === 0) map.shrink();
  else if (odd === 1) map.reserve(below(scale));
  else if (odd === 2) map.delete(map.insert(value));
  else if (odd === 3) {
    const generation = [3, LAST_GENERATION - 1, LAST_GENERATION][below(3)];
    map.insertAt(packKey(below(8 * scale), "insertAtSlot" in map ? generation : 0), value);
  } else map.insert(value);
}

/** Has so many ids come and go in a transient `IdMap` that it renumbers its slots. */
export function churn(map, value, count) {
  for (let n = 0; n < count; n++) {
    map.set(`passing${n}`, value);
    map.delete(`passing${n - 1}`);
  }
  map.delete(`passing${count - 1}`);
}

function addId(map, value, below, scale) {
  if (below(3 * scale) === 0) churn(map, value, 1_200 + 12 * map.size);
  setId(map, value, below, scale);
}

/** Each kind, with how to make an empty one and how to add to its transient. */
export const kinds = {
  IdMap: [IdMap.empty, addId],
  SortedMap: [SortedMap.empty, setId],
  SlotMap: [SlotMap.empty, issue],
  Arena: [Arena.empty, issue],
  Slab: [Slab.empty, issue],
  SecondaryMap: [SecondaryMap.empty, attach],
  "sparse SecondaryMap": [(options) => SecondaryMap.empty({ ...options, sparse: true }), attach],
  SortedSet: [() => SortedSet.empty(), (set, _, below, scale) => set.add(idOf(below(8 * scale)))],
  Vector: [Vector.empty, (list, value, below) => list.splice(below(list.size + 1), 0, [value])],
};

/** A tree of versions with two roots, whose layouts may differ. */
export function versionsOf(kind, below, scale) {
  const [empty, add] = kinds[kind];
  const write = (draft, valueOf, isGrowing) => {
    const value = valueOf(below(30));
    const choice = isGrowing || draft.size === 0 ? 0 : below(3);
    if (choice === 0) return add(draft, value, below, scale);
    const key = [...draft.keys()][below(draft.size)];
    if (choice === 1 && kind !== "SortedSet") draft.set(key, value);
    else draft.delete(key);
  };
  const versions = range(2, () => {
    const [options, valueOf] = storages[Math.max(0, below(5) - 2)];
    const grow = (draft) => range(below(10 * scale), () => write(draft, valueOf, true));
    return { valueOf, version: empty(options).edit(grow) };
  });
  while (versions.length < 24) {
    const { valueOf, version } = below(3) ? versions.at(-1) : versions[below(versions.length)];
    const writes = below(6) === 0 ? below(2 * scale) : 1 + below(2);
    const next = below(40) === 0
      ? version.clear()
      : version.edit((draft) => range(writes, () => write(draft, valueOf, false)));
    versions.push({ valueOf, version: next });
  }
  return versions.map(({ version }) => version);
}
