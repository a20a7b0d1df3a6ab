import { it } from "@std/testing/bdd";

/** A stand-in for a transient that makes each write on a frozen version, and keeps the next one. */
function stepwise(version) {
  return new Proxy({}, {
    get(_, name) {
      if (name === "freeze") return () => version;
      if (typeof version[name] !== "function") return version[name];
      return (...args) => {
        const returned = version[name](...args);
        const [next, result] = Array.isArray(returned) ? returned : [returned];
        if (!(next instanceof version.constructor)) return returned;
        version = next;
        return result;
      };
    },
  });
}

/**
 * Runs a test once for each phase. Its argument opens a collection to be written as a transient
 * is. Reads that return a collection have to go through `freeze()`.
 */
export function itInBothPhases(title, test) {
  it(`${title}, frozen`, () => test(stepwise));
  it(`${title}, transient`, () => test((version) => version.transient()));
}
