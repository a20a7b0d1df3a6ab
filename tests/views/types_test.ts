import { itTypeChecks } from "../support/types.ts";

itTypeChecks(
  "Views have the right types",
  new URL("./types_fixture.ts", import.meta.url),
);
