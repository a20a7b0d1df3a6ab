/** What the tests run in workers. It is JavaScript, so that Node and browsers load it as it is. */

const plain = (row) => Array.isArray(row) || ArrayBuffer.isView(row) ? Array.from(row, plain) : row;
const isShared = (row) => Object.prototype.toString.call(row.buffer).includes("Shared");

export const echo = (row) => row;
export const toPlain = plain;
export const withKey = (row, key) => [key, plain(row)];
export const double = (value) => 2 * value;
export const doubleAll = (row) => row.map(double);
export const sizeOf = (row) => row.length;
export const sum = (row) => row.reduce((a, b) => a + b, 0);
export const lookUp = (_row, key, context) => context[key];
export const storage = (row) => [row.constructor.name, isShared(row), row.buffer.byteLength];
export const erase = (row) => void row.fill(0);
export const add = (total, value) => total + value;
export const append = (list, row) => (list.push(plain(row)), list);
export const notAFunction = 1;

let calls = 0;
export const countCalls = () => ++calls;

const identity = Math.random();
export const whoAmI = () => identity;

export async function later(value) {
  await new Promise((resolve) => setTimeout(resolve, Math.abs(value) % 3));
  if (value < 0) throw new RangeError("negative");
  return value;
}

export const addLater = async (total, value) => total + await later(value);
export const sometimesLater = (value) => value % 2 ? later(value) : value;

class QuotaError extends Error {
  name = "QuotaError";
  code = 7;
  retry = () => {};
}

const FAULTS = {
  range: () => {
    throw new RangeError("too far", { cause: "the edge" });
  },
  custom: () => {
    throw new QuotaError("no more");
  },
  text: () => {
    throw "plain text";
  },
  unclonable: () => () => {},
  exit: () => globalThis.Bun || !globalThis.close ? globalThis.process.exit(0) : globalThis.close(),
  exitProcess: () => globalThis.process.exit(0),
  uncaught: () => {
    setTimeout(() => {
      throw new Error("from a timer");
    });
    return new Promise(() => {});
  },
  hang: () => new Promise(() => {}),
  spin: () => {
    for (;;);
  },
  chatter: () => (globalThis.postMessage({ type: "done" }), globalThis.postMessage(null), 0),
};

/** Returns its value, except at the row that the context names. */
export function faulty(value, key, { at, fault, gate }) {
  if (key !== at) return value;
  if (gate) Atomics.add(gate, 0, 1);
  const result = FAULTS[fault]();
  return fault.startsWith("exit") ? FAULTS.hang() : result;
}

/** Counts its calls in `gate[0]`, and waits until `gate[1]` is set. */
export function gated(value, _key, gate) {
  Atomics.add(gate, 0, 1);
  Atomics.wait(gate, 1, 0);
  return value;
}

/** Holds the first row back until the last has been reached. */
export function lastFirst(value, key, { gate, last }) {
  if (key === last) Atomics.store(gate, 1, 1), Atomics.notify(gate, 1);
  if (key === 0) Atomics.wait(gate, 1, 0);
  return value;
}

export const appendLastFirst = (list, ...row) => append(list, lastFirst(...row));
