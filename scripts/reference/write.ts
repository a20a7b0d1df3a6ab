/** Rewrites the table of members and costs in the doc comment of each exported class. */
import { readFileSync, writeFileSync } from "node:fs";
import { exportedClasses } from "./classes.ts";
import { commentWithTable } from "./tables.ts";

for (const exported of await exportedClasses()) {
  const { name, path, comment } = exported;
  if (comment === "") throw new Error(`Cannot write the table of ${name}: it has no doc comment`);
  const fresh = commentWithTable(exported);
  if (fresh !== comment) {
    writeFileSync(path, readFileSync(path, "utf8").replace(comment, () => fresh));
  }
}
