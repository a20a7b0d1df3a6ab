import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { stop, transform } from "esbuild";
import { readFileSync } from "node:fs";
import { createElement, Fragment, memo, useSyncExternalStore } from "react";
import * as firn from "../../mod.ts";
import * as derive from "../../src/derive/mod.ts";
import { play } from "./react.ts";

/** Runs the last example of the page, with `scope` in place of its imports. */
async function runExample(scope) {
  const page = readFileSync(new URL("../../docs/whiteboard.md", import.meta.url), "utf8");
  const [, example] = [...page.matchAll(/```ts\n(.*?)```/gs)].at(-1);
  const { code } = await transform(example.replace(/^(import|assert).*$/gm, ""), { loader: "ts" });
  await stop();
  const run = new Function(...Object.keys(scope), `${code}; return { history, Board };`);
  return run(...Object.values(scope));
}

it("the whiteboard of the docs renders a shape only when that shape changes", async () => {
  const rendered = [];
  const { history, Board } = await runExample({
    ...firn,
    ...derive,
    memo,
    useSyncExternalStore,
    // Each render makes one element of the DOM, which is noted and left out.
    createElement(type, props, children) {
      if (typeof type !== "string") return createElement(type, props);
      rendered.push(props?.id ?? "board");
      return createElement(Fragment, null, children);
    },
  });
  const edit = (recipe) => () => history.edit(recipe);
  const steps = [
    [edit((doc) => doc.shapes.set("tree", { x: 0, y: 0, z: 1 })), ["board", "tree"]],
    [edit((doc) => doc.shapes.set("pond", { x: 0, y: 0, z: 2 })), ["board", "pond"]],
    [edit((doc) => doc.shapes.setField("tree", "x", 9)), ["tree"]],
    [edit((doc) => doc.selection.add("pond")), ["pond"]],
    [edit((doc) => doc.shapes.setField("pond", "z", 3)), ["pond"]],
    [edit((doc) => doc.shapes.setField("sun", "z", 4)), ["board", "sun"]],
    [edit((doc) => doc.shapes.delete("tree")), ["board"]],
    [history.undo, ["board", "tree"]],
  ];
  const renders = [];
  const complaints = await play(
    createElement(Board),
    steps.map(([action]) => action),
    () => renders.push(rendered.splice(0)),
  );
  assertEquals(renders, [["board", "sun"], ...steps.map(([, expected]) => expected)]);
  assertEquals(complaints, []);
});
