/** Fails, saying what changed, if the code and the committed listing of the API differ. */
import { readFileSync } from "node:fs";
import process from "node:process";
import { compare } from "./compare.ts";
import { currentListing, listingPath } from "./listing.ts";

const differences = compare(readFileSync(listingPath, "utf8"), await currentListing());
for (const { name, removed, added } of differences) {
  const kind = added.length === 0 ? "removed" : "changed";
  console.log(removed.length === 0 ? `Added ${name}` : `BREAK: ${kind} ${name}`);
  for (const line of removed) console.log(`  - ${line}`);
  for (const line of added) console.log(`  + ${line}`);
}

if (differences.length === 0) {
  console.log("The API matches api.txt.");
} else {
  const breaks = differences.filter(({ removed }) => removed.length > 0).length;
  console.log(`\nDifferences from api.txt: ${differences.length}. Breaks among them: ${breaks}.`);
  console.log("If they are meant, run `deno task api:write` and commit the result.");
  process.exitCode = 1;
}
