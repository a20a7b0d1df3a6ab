import { describe } from "../../support/describe.ts";
import { LOG_HEADER_BYTES } from "../frames.ts";
import { type AutosaveStorage, ConflictError, type StorageConnection } from "../storage.ts";
import { Lock } from "./lock.ts";
import { builtIn, codeOf, thisProcess, tolerating } from "./system.ts";

const MISSING = ["ENOENT"];
/** The stamp of a file that is not there. */
const NO_FILE = "";
/** The most bytes that one call reads or writes. */
const MAX_TRANSFER = 2 ** 30;
const PERMISSION_BITS = 0o777;

/**
 * Stores a history in the file at `path`, on Deno, Bun and Node. Its folder must exist and be
 * writable. It also opens a file that `encode(history)` wrote, and makes it a log at the first edit.
 *
 * @throws {TypeError} If `path` is empty or not a string, or the runtime has no files.
 *
 * @example
 * ```ts
 * import { History } from "@firn/collections";
 * import { autosave, fileStorage } from "@firn/collections/autosave";
 *
 * const folder = await Deno.makeTempDir();
 * const saver = await autosave(new History({ title: "" }), fileStorage(`${folder}/plan.firn`));
 * await saver.close();
 * ```
 */
export function fileStorage(path: string): AutosaveStorage {
  if (typeof path !== "string" || path === "" || path.includes("\0")) {
    throw new TypeError(`Cannot use ${describe(path)} as a path: expected the name of a file`);
  }
  const absolute = within(() => thisProcess().cwd(), path);
  return { connect: () => new FileConnection(absolute) };
}

/** Unlike `resolve`, this leaves `..` to the system, which follows links first. */
function within(folder: () => string, path: string): string {
  const { isAbsolute, sep } = builtIn("node:path");
  return isAbsolute(path) ? path : folder() + sep + path;
}

/** The file is changed by blocking calls, which are quick. Only the wait for the disk is not. */
class FileConnection implements StorageConnection {
  readonly isPipelined = true;
  readonly #fs = builtIn("node:fs");
  readonly #given: string;
  /** Where any links lead, since replacing a link would cut it. */
  #path: string;
  /** Tells whether the file is as it was last read or written. */
  #stamp = NO_FILE;
  /** The last change to the file, until it is made. A failed one stays, and fails the rest. */
  #pending: Promise<unknown> | undefined;

  constructor(path: string) {
    this.#given = this.#path = path;
  }

  read(): Promise<Uint8Array> {
    return this.#explaining("read", () => {
      this.#pending = undefined;
      this.#path = this.#followLinks(this.#given);
      const file = this.#open("r");
      this.#stamp = NO_FILE;
      if (file === undefined) return new Uint8Array();
      try {
        // The stamp comes first, so a write during the read shows as a conflict later.
        this.#stamp = this.#stampOf(file);
        return this.#readStart(file, this.#fs.fstatSync(file).size);
      } finally {
        this.#fs.closeSync(file);
      }
    });
  }

  append(bytes: Uint8Array): Promise<void> {
    return this.#explaining("save to", async () => {
      const file = await this.#inTurn((lock) => lock.hold(() => this.#appendNow(bytes)));
      await this.#syncAndClose(file);
    });
  }

  replace(bytes: Uint8Array): Promise<void> {
    return this.#explaining("save to", () =>
      this.#inTurn(async (lock) => {
        const stamp = await this.#writeDraft(lock, bytes);
        await lock.hold(() => {
          const file = this.#openUnchanged();
          if (file !== undefined) this.#fs.closeSync(file);
          this.#fs.renameSync(lock.draft, this.#path);
          this.#stamp = stamp;
        });
        await this.#syncFolder();
      }));
  }

  /** Runs `change` after those before it, and at once if there are none. */
  #inTurn<T>(change: (lock: Lock) => Promise<T>): Promise<T> {
    const run = () => {
      const lock = new Lock(this.#path);
      return change(lock).finally(() => lock.release());
    };
    const pending: Promise<T> = this.#pending?.then(run) ?? run();
    this.#pending = pending;
    return pending.then((result) => {
      if (this.#pending === pending) this.#pending = undefined;
      return result;
    });
  }

  /** Gives the descriptor of the file, which is still to be synced. */
  #appendNow(bytes: Uint8Array): number {
    const file = this.#openUnchanged()!;
    let size: number | undefined;
    try {
      size = this.#fs.fstatSync(file).size;
      this.#writeAll(file, bytes);
      this.#stamp = this.#stampOf(file);
      return file;
    } catch (error) {
      try {
        if (size !== undefined) this.#fs.ftruncateSync(file, size);
      } catch {
        // What is left is a torn write, which a reader drops.
      }
      this.#fs.closeSync(file);
      throw error;
    }
  }

  /** Gives the stamp of the draft, once that is on the disk. */
  async #writeDraft(lock: Lock, bytes: Uint8Array): Promise<string> {
    const old = tolerating(MISSING, () => this.#fs.statSync(this.#path));
    const mode = old && old.mode & PERMISSION_BITS;
    const file = lock.openDraft(mode);
    try {
      // The mode that a file is created with loses the bits of the umask.
      if (mode !== undefined) this.#fs.chmodSync(lock.draft, mode);
      this.#writeAll(file, bytes);
    } catch (error) {
      this.#fs.closeSync(file);
      throw error;
    }
    await this.#syncAndClose(file);
    return stampOf(this.#fs.statSync(lock.draft), bytes.subarray(0, LOG_HEADER_BYTES));
  }

  /** Opens the file for writing, if there is one. Throws if it is not as it was last seen. */
  #openUnchanged(): number | undefined {
    const { O_RDWR, O_APPEND } = this.#fs.constants;
    const file = this.#open(O_RDWR | O_APPEND);
    try {
      if ((file === undefined ? NO_FILE : this.#stampOf(file)) === this.#stamp) return file;
      throw new ConflictError();
    } catch (error) {
      if (file !== undefined) this.#fs.closeSync(file);
      throw error;
    }
  }

  #open(flags: string | number): number | undefined {
    return tolerating(MISSING, () => {
      // Opening a pipe would block, and a device must never be replaced.
      if (!this.#fs.statSync(this.#path).isFile()) throw new Error("it is not a regular file");
      return this.#fs.openSync(this.#path, flags);
    });
  }

  #followLinks(path: string): string {
    const real = tolerating(MISSING, () => this.#fs.realpathSync(path));
    if (real !== undefined) return real;
    // A link may lead to a file that is yet to be made.
    const target = tolerating(["ENOENT", "EINVAL"], () => this.#fs.readlinkSync(path));
    if (target === undefined) return path;
    return this.#followLinks(within(() => builtIn("node:path").dirname(path), target));
  }

  #stampOf(file: number): string {
    return stampOf(this.#fs.fstatSync(file), this.#readStart(file, LOG_HEADER_BYTES));
  }

  /** The first `length` bytes, or as many as there are. */
  #readStart(file: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    let at = 0;
    for (let count = 1; count > 0 && at < length; at += count) {
      count = this.#fs.readSync(file, bytes, at, Math.min(length - at, MAX_TRANSFER), at);
    }
    return bytes.subarray(0, at);
  }

  #writeAll(file: number, bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length;) {
      at += this.#fs.writeSync(file, bytes, at, Math.min(bytes.length - at, MAX_TRANSFER));
    }
  }

  async #syncAndClose(file: number): Promise<void> {
    try {
      await new Promise<void>((resolve, reject) =>
        this.#fs.fsync(file, (error) => error ? reject(error) : resolve())
      );
    } finally {
      this.#fs.closeSync(file);
    }
  }

  /** Makes a rename durable. Windows, and some file systems, cannot sync a folder. */
  async #syncFolder(): Promise<void> {
    try {
      await this.#syncAndClose(this.#fs.openSync(builtIn("node:path").dirname(this.#path), "r"));
    } catch (error) {
      if (!["EPERM", "EACCES", "EISDIR", "EINVAL"].includes(codeOf(error) as string)) throw error;
    }
  }

  async #explaining<T>(action: string, run: () => T | Promise<T>): Promise<T> {
    try {
      return await run();
    } catch (cause) {
      if (cause instanceof ConflictError) throw cause;
      const reason = REASONS[codeOf(cause) as string] ?? (cause as Error).message;
      throw new Error(`Cannot ${action} ${JSON.stringify(this.#given)}: ${reason}`, { cause });
    }
  }
}

const REASONS: Record<string, string | undefined> = {
  ENOENT: "its folder does not exist",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EACCES: "there is no permission for the file or its folder",
  EROFS: "the disk is read-only",
  ENAMETOOLONG: 'its name or path is too long, with the ".lock" that is added while saving',
};

/** A log only grows until it is replaced, and then its header has a new random number. */
function stampOf({ size, mtimeMs }: { size: number; mtimeMs: number }, header: Uint8Array): string {
  return `${size} ${mtimeMs} ${header.join()}`;
}
