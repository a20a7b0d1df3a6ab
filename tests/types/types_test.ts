import { itTypeChecks } from "../support/types.ts";

const fixture = (name) => new URL(`${name}.ts`, import.meta.url);

itTypeChecks("an index or a key of the wrong brand does not compile", fixture("brands"));
itTypeChecks("layouts give their types, and pages cannot be written", fixture("layouts"));
itTypeChecks("the phases have their own types, which survive Immer's drafts", fixture("phases"));
