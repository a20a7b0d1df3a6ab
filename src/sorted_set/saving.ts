/** What the codec needs of a sorted set, beyond what it needs of any sorted tree. */

export { type KeyTree, treeOfKeys } from "./key_tree.ts";
export { keyTreeOf } from "./reads.ts";
