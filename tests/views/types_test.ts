import { itTypeChecks } from "../support/types.ts";

itTypeChecks(
  "Ragged collections have the right types",
  new URL("./types_fixture.ts", import.meta.url),
);
