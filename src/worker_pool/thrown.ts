/** Carries what a worker threw. A clone would lose an error's name and fields, or fail. */

import { describe } from "../support/describe.ts";

export type Thrown = { readonly value: unknown } | { readonly error: Record<string, unknown> };

const BUILT_IN = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

export function toThrown(thrown: unknown): Thrown {
  if (!(thrown instanceof Error)) return { value: clonable(thrown) };
  const names = ["name", "message", "stack", ...Object.keys(thrown)];
  if ("cause" in thrown) names.push("cause");
  const fieldOf = (name: string) => [name, clonable(thrown[name as keyof Error])];
  return { error: Object.fromEntries(names.map(fieldOf)) };
}

export function fromThrown(thrown: Thrown): unknown {
  if ("value" in thrown) return thrown.value;
  const { message, ...fields } = thrown.error;
  const type = BUILT_IN.find(({ name }) => name === fields.name) ?? Error;
  return Object.assign(new type(message as string), fields);
}

/** What was thrown, for the end of a message. */
export function summaryOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : `${describe(thrown)} was thrown`;
}

function clonable(value: unknown): unknown {
  try {
    return structuredClone(value);
  } catch {
    return describe(value);
  }
}
