import { itTypeChecks } from "../support/types.ts";

itTypeChecks("selectors infer their types", new URL("types_fixture.ts", import.meta.url));
