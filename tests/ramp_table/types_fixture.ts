import {
  type Index,
  RampTable,
  type ReadonlyPage,
  type ReadonlyRampTable,
  u32,
} from "@firn/collections";
import { is } from "../support/same_type.ts";

type NodeId = Index<"node">;
declare const node: NodeId;

const table = RampTable.from([[1]], { layout: u32 });
is<RampTable<number>>()(table.set(0, [2]).push(new Uint32Array(1)).edit((t) => t.finishKey()));
is<[RampTable<number>, ReadonlyPage<number> | undefined]>()(table.pop());
is<Uint32Array<ArrayBuffer>>()(table.toCSR(Uint32Array).values);
is<RampTable<number>>()(table.apply(table.diff(table)).transpose());
table.transient() satisfies ReadonlyRampTable<number>;
// @ts-expect-error A row cannot be written.
table.getOrThrow(0)[0] = 1;
// @ts-expect-error A value is not a row.
table.push(1);
// @ts-expect-error Only numbers can become row indexes.
RampTable.from([["a"]]).transpose();
const graph = RampTable.empty<NodeId, NodeId>();
graph.cursor().seek(node);
// @ts-expect-error A bare number is no NodeId.
graph.get(0);
