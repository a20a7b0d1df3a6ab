// Prints Vite's bundle of `slotOf` alone, from the module at a path.
import { writeFileSync } from "node:fs";
import process from "node:process";
import { build } from "vite";

const input = "slot_of.js";
const source = JSON.stringify(process.argv[2]);
writeFileSync(input, `import { slotOf } from ${source}; console.log(slotOf);`);
const options = { rollupOptions: { input }, write: false };
const { output } = await build({ build: options, logLevel: "error" });
console.log(output[0].code);
