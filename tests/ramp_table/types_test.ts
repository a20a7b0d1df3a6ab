import { itTypeChecks } from "../support/types.ts";

itTypeChecks(
  "A RampTable has the right types",
  new URL("./types_fixture.ts", import.meta.url),
);
