/** Checked by the compiler, never run. */
import { produce } from "immer";
import { f32, type ReadonlySortedMap, SortedMap } from "@firn/collections";

type UserId = string & { readonly brand: "user" };
declare const user: UserId;

SortedMap.from([["b7", 1]]).set("c1", 2);
SortedMap.from([[0.5, "a"]]).set(0.75, "b");
SortedMap.from(new Map([["a", 1]]), { layout: f32 }).set("b", 2);
SortedMap.from<number>([]).set("a", 1);
SortedMap.from([[user, 1]]).set(user, 2);
// @ts-expect-error A plain string is not a user's id.
SortedMap.from([[user, 1]]).get("a");
// @ts-expect-error The keys are strings.
SortedMap.empty<number>().get(1);
// @ts-expect-error An object is not a key.
SortedMap.from([[{}, 1]]);

const count = (map: ReadonlySortedMap<number>) => map.size;
const add = (map: SortedMap<number>) => map.set("a", count(map) + count(map.transient()));
produce({ items: SortedMap.empty<number>() }, (draft) => void (draft.items = add(draft.items)));
