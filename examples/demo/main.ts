/**
 * `npm run demo` edits the county map, and `npm run demo FILE` replays a recorded editing session.
 * `deno task demo` does the same, but before any task Deno downloads every development dependency.
 */
import { resolve } from "node:path";
import { readRecording, RecordingError } from "./recording.ts";
import { redistrict } from "./redistrict.ts";
import { replay } from "./replay.ts";

const [file, ...rest] = Deno.args;
if (rest.length > 0 || file === "--help" || file === "-h") {
  console.error("Usage: npm run demo [RECORDING.json[.gz]]");
  Deno.exit(rest.length > 0 ? 2 : 0);
}

if (file === undefined) await redistrict(100_000);
else {
  try {
    // A task runs in the project's folder, but the path is relative to where the user stands.
    await replay(readRecording(resolve(Deno.env.get("INIT_CWD") ?? ".", file)));
  } catch (error) {
    if (!(error instanceof RecordingError)) throw error;
    console.error(`Cannot replay ${file}: ${error.message}`);
    Deno.exit(1);
  }
}
