/** Text edited keystroke by keystroke. `FIRN_RECORDINGS` lists recorded sessions to add. */
import { Text } from "@codemirror/state";
import * as list from "list";
import { basename, delimiter } from "node:path";
import process from "node:process";
import { Vector } from "@firn/collections";
import { type Patch, readRecording, type Recording } from "../../examples/demo/recording.ts";
import { lazy, type MemoryWorkload, randomIndexes, type TimeWorkload } from "../workload.ts";

type Transactions = Recording["txns"];

/** Bursts of twenty keystrokes at random places, every fifth a backspace. */
function generated(count: number): Transactions {
  const jumps = randomIndexes(count, 2 ** 30);
  let [cursor, length] = [0, 0];
  return Array.from(jumps, (jump, step) => {
    if (step % 20 === 0) cursor = jump % (length + 1);
    const patch: Patch = step % 5 === 4 ? [--cursor, 1, ""] : [cursor++, 0, "x"];
    length += patch[2].length - patch[1];
    return { patches: [patch] };
  });
}

function replayOnVector(txns: Transactions): Vector<string>[] {
  let text = Vector.empty<string>();
  return txns.map(({ patches }) => {
    for (const [at, count, inserted] of patches) text = text.splice(at, count, inserted);
    return text;
  });
}

function replayOnList(txns: Transactions): list.List<string>[] {
  let text = list.empty<string>();
  return txns.map(({ patches }) => {
    for (const [at, count, inserted] of patches) {
      if (count > 0) text = list.remove(at, count, text);
      if (inserted.length === 1) text = list.insert(at, inserted, text);
      else if (inserted !== "") text = list.insertAll(at, list.from([...inserted]), text);
    }
    return text;
  });
}

function replayOnText(txns: Transactions): Text[] {
  let text = Text.empty;
  return txns.map(({ patches }) => {
    for (const [at, count, inserted] of patches) {
      text = text.replace(at, at + count, Text.of(inserted.split("\n")));
    }
    return text;
  });
}

export const time: TimeWorkload[] = [];

function replayOnArray(txns: Transactions): string {
  const text: string[] = [];
  for (const [at, count, inserted] of txns.flatMap(({ patches }) => patches)) {
    text.splice(at, count, ...inserted);
  }
  return text.join("");
}

function add(name: string, txns: Transactions, endText: string): void {
  const ending = (replay: () => string) => ({ run: () => replay() === endText });
  // A recording counts code points, and CodeMirror counts UTF-16 units.
  const suitsText = txns.every(({ patches }) =>
    patches.every(([, , inserted]) => [...inserted].length === inserted.length)
  );
  time.push({
    name: `${name}: one transaction, every version kept`,
    operations: txns.length,
    expected: true,
    contenders: {
      Firn: () => ending(() => replayOnVector(txns).at(-1)!.join("")),
      list: () => ending(() => list.join("", replayOnList(txns).at(-1)!)),
      ...suitsText && { "CodeMirror Text": () => ending(() => `${replayOnText(txns).at(-1)}`) },
    },
  });
}

const typed = generated(20_000);
add("generated typing", typed, replayOnArray(typed));
for (const file of process.env.FIRN_RECORDINGS?.split(delimiter) ?? []) {
  const { txns, endContent } = readRecording(file);
  add(`recorded session ${basename(file).split(".")[0]}`, txns, endContent);
}

export const memory: MemoryWorkload[] = [{
  name: "generated typing: bytes per version",
  count: typed.length,
  contenders: {
    Firn: () => () => replayOnVector(typed),
    list: () => () => replayOnList(typed),
    "CodeMirror Text": () => () => replayOnText(typed),
  },
}];

const LENGTH = 100_000;
/** Lines of sixty characters. */
const prose = lazy(() =>
  Array.from(randomIndexes(LENGTH, 13), (n, at) => at % 60 === 59 ? "\n" : "etaoin shrdlu"[n])
    .join("")
);

// Comparing the result makes the engine finish a string that it holds in parts.
time.push({
  name: "100k characters: to a string, per character",
  operations: LENGTH,
  expected: true,
  contenders: {
    "Firn"() {
      const text = Vector.from(prose());
      return { run: () => text.join("") === prose() };
    },
    "CodeMirror Text"() {
      const text = Text.of(prose().split("\n"));
      return { run: () => text.toString() === prose() };
    },
    "list"() {
      const text = list.from([...prose()]);
      return { run: () => list.join("", text) === prose() };
    },
  },
});
