/**
 * An index that fits only the vectors of one name. It is a plain number at run time.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { type Index, Vector } from "@firn/collections";
 *
 * type NodeId = Index<"node">;
 * const nodes = Vector.empty<string, NodeId>();
 * const id = nodes.nextKey();
 * assertEquals(nodes.push("root").get(id), "root");
 * ```
 */
export type Index<Name extends string = string> = number & { readonly "~index": Name };
