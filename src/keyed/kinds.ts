import { type MapKind, mapKind } from "../collection/map/state.ts";

/** How one of the four collections over a slot table treats its keys. */
export interface KeyedKind extends MapKind {
  readonly name: "Slab" | "Arena" | "SlotMap" | "SecondaryMap";
  /** Whether it chooses keys, and so keeps a record of vacant slots. */
  readonly issuesKeys: boolean;
  /** Whether the keys that it chooses have generations. If not, a key is its slot. */
  readonly hasGenerations: boolean;
  /** Whether all of its versions share a record of the keys that any of them has chosen. */
  readonly hasFamily: boolean;
}

type Flags = Pick<KeyedKind, "issuesKeys" | "hasGenerations" | "hasFamily">;

function keyedKind(name: KeyedKind["name"], flags: Partial<Flags>): KeyedKind {
  const { issuesKeys = false, hasGenerations = false, hasFamily = false } = flags;
  return { ...mapKind(name, { hasStringKeys: false }), issuesKeys, hasGenerations, hasFamily };
}

export const SECONDARY_MAP: KeyedKind = /* @__PURE__ */ keyedKind("SecondaryMap", {});
export const SLAB: KeyedKind = /* @__PURE__ */ keyedKind("Slab", { issuesKeys: true });
export const ARENA: KeyedKind = /* @__PURE__ */ keyedKind("Arena", {
  issuesKeys: true,
  hasGenerations: true,
});
export const SLOT_MAP: KeyedKind = /* @__PURE__ */ keyedKind("SlotMap", {
  issuesKeys: true,
  hasGenerations: true,
  hasFamily: true,
});
