/**
 * Keeps the writers of one file apart, for the moment between checking it and changing it.
 *
 * Node has no lock that the system frees at a crash. So each writer puts a claim in a folder beside
 * the file, and holds the lock if it then sees no other. No name is used twice, so anyone can
 * remove a dead writer's claim without harm to a live one.
 */

import { checksum } from "../../codec/checksum.ts";
import { builtIn, codeOf, isAllowed, thisProcess, tolerating } from "./system.ts";

/** A claim is held for microseconds. One this old is dead, whatever has its process id now. */
const CLAIM_LIFE_MS = 5_000;
const DRAFT_LIFE_MS = 3_600_000;
const MAX_PAUSE_MS = 20;
const UNKNOWN_HOST = "unknown";
const ENTRY = /^((\w+)-(\d+)-\w+)\.(claim|draft)$/;
const MISSING = ["ENOENT"];

/** One use of the lock. */
export class Lock {
  readonly #fs = builtIn("node:fs");
  readonly #folder: string;
  readonly #host = hostTag();
  readonly #name: string;

  constructor(path: string) {
    const random = crypto.getRandomValues(new Uint32Array(2)).join("x");
    this.#folder = `${path}.lock`;
    this.#name = `${this.#host}-${thisProcess().pid}-${random}`;
  }

  /** Where to prepare a file that will replace the locked one. */
  get draft(): string {
    return this.#pathOf(`${this.#name}.draft`);
  }

  /** Creates the draft, and gives its descriptor. */
  openDraft(mode: number | undefined): number {
    return this.#create(this.draft, mode);
  }

  /** Runs `action` under the lock. If that is free, it does so before this returns. */
  async hold<T>(action: () => T): Promise<T> {
    const own = `${this.#name}.claim`;
    for (let pause = 1;; pause = Math.min(2 * pause, MAX_PAUSE_MS)) {
      this.#fs.closeSync(this.#create(this.#pathOf(own)));
      try {
        const others = this.#fs.readdirSync(this.#folder).filter((entry) => entry !== own);
        if (!others.map((entry) => this.#blocks(entry)).includes(true)) return action();
      } finally {
        this.#remove(own);
      }
      await new Promise((resolve) => setTimeout(resolve, Math.random() * pause));
    }
  }

  /** Leaves nothing behind. It never throws, since the outcome of the write is known by now. */
  release(): void {
    try {
      this.#remove(`${this.#name}.draft`);
      this.#fs.rmdirSync(this.#folder);
    } catch {
      // Another writer is using the folder, and will remove it.
    }
  }

  #create(path: string, mode?: number): number {
    while (true) {
      tolerating(["EEXIST"], () => this.#fs.mkdirSync(this.#folder));
      // Another writer may remove the folder in between.
      const file = tolerating(MISSING, () => this.#fs.openSync(path, "wx", mode));
      if (file !== undefined) return file;
      if (tolerating(["ENOENT", "EINVAL"], () => this.#fs.readlinkSync(this.#folder))) {
        throw new Error(`${this.#folder} is a link that leads nowhere`);
      }
    }
  }

  /** Whether `entry` is a live writer's claim. What a dead writer left is removed. */
  #blocks(entry: string): boolean {
    const [, name, host, pid, type] = ENTRY.exec(entry) ?? [];
    if (name === undefined || name === this.#name) return false;
    const stats = tolerating(MISSING, () => this.#fs.statSync(this.#pathOf(entry)));
    if (stats === undefined) return false;
    const age = Math.abs(Date.now() - stats.mtimeMs);
    const isDead = age > (type === "claim" ? CLAIM_LIFE_MS : DRAFT_LIFE_MS) ||
      host === this.#host && host !== UNKNOWN_HOST && !isRunning(Number(pid));
    if (!isDead) return type === "claim";
    // The draft goes first, so that a writer that was only paused has nothing to put in place.
    this.#remove(`${name}.draft`);
    this.#remove(entry);
    return false;
  }

  #remove(entry: string): void {
    tolerating(MISSING, () => this.#fs.unlinkSync(this.#pathOf(entry)));
  }

  #pathOf(entry: string): string {
    return `${this.#folder}/${entry}`;
  }
}

/** Names the machine or container within which process ids mean something. */
function hostTag(): string {
  if (!isAllowed({ name: "sys", kind: "hostname" })) return UNKNOWN_HOST;
  return checksum(new TextEncoder().encode(builtIn("node:os").hostname())).toString(36);
}

/** True if there is no telling. */
function isRunning(pid: number): boolean {
  try {
    // Signal 0 is not sent. It only asks whether the process is there.
    if (isAllowed({ name: "run" })) thisProcess().kill(pid, 0);
    return true;
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}
