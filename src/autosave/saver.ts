import { History } from "../history/history.ts";
import { type Cause, type Journal, journalOutsideGestures, timelineOver } from "../history/log.ts";
import { checkType } from "../history/options.ts";
import type { Timeline } from "../history/timeline.ts";
import { carryFields } from "../state/fields.ts";
import { refuseTransients } from "../state/transients.ts";
import { checkSynchronous } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { equalValues } from "../support/equality.ts";
import { type Log, scanLog } from "./frames.ts";
import { loadJournal } from "./load.ts";
import { LogWriter, type Write } from "./log_writer.ts";
import { type AutosaveOptions, type Settings, settingsFrom } from "./options.ts";
import { rebuiltOn } from "./rebuild.ts";
import { type AutosaveStorage, ConflictError, type StorageConnection } from "./storage.ts";

/**
 * Keeps a storage up to date with a history. Its methods are bound.
 *
 * @typeParam S The type of the state.
 */
export interface Saver<S> {
  /** Whether every change is durable. The edits of an open gesture are not. */
  readonly isSaved: boolean;
  /** Calls `listener` whenever `isSaved` changes, until the function that this returns is called. */
  subscribe(listener: (isSaved: boolean) => void): () => void;
  /**
   * Resolves once every change so far is durable, but for those of an open gesture. It rejects if a
   * write fails, and the next call tries again. It also rejects for a change made after `close`.
   */
  flush(): Promise<void>;
  /**
   * Reads the storage. If another writer has changed it, the result of `combine` becomes the present
   * as an outside change. Then it flushes. Pass `merge`, or a function that calls it: `base` is the
   * state that this saver last read or wrote.
   */
  reconcile(combine: (base: S, mine: S, theirs: S) => S): Promise<void>;
  /** Flushes, and stops. If the flush fails, it still stops, and rejects. */
  close(): Promise<void>;
}

/**
 * Loads what is stored into `history`, or stores the history if nothing is there. From then on it
 * appends what each change did, so that the steps come back after a restart too. Wait for it before
 * the first edit, since loading replaces what the history holds.
 *
 * @throws {DecodeError} If the storage is damaged, or holds something else.
 * @throws {RangeError} If the stored version is higher than `version`.
 * @throws {TypeError} If it is lower and there is no `migrate`, a value cannot be saved, or an
 * argument has the wrong type.
 * @throws {ConflictError} If other writers keep getting to the storage first.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { History } from "@firn/collections";
 * import { autosave, fileStorage } from "@firn/collections/autosave";
 *
 * const storage = fileStorage(await Deno.makeTempFile());
 * const history = new History({ title: "" });
 * const saver = await autosave(history, storage);
 * history.edit((doc) => doc.title = "Plan", { label: "Rename" });
 * await saver.close();
 *
 * const next = new History({ title: "" });
 * await autosave(next, storage);
 * assertEquals([next.present.title, next.peekUndo()?.label], ["Plan", "Rename"]);
 * ```
 *
 * @typeParam S The type of the state.
 * @typeParam Meta The type of the data that steps may carry.
 */
export async function autosave<S, Meta>(
  history: History<S, Meta>,
  storage: AutosaveStorage,
  options: AutosaveOptions<NoInfer<S>> = {},
): Promise<Saver<S>> {
  if (!(history instanceof History)) {
    throw new TypeError(`Cannot autosave ${describe(history)}: expected a History`);
  }
  if (typeof storage?.connect !== "function") {
    throw new TypeError(
      `Cannot autosave to ${describe(storage)}: expected a storage, such as \`fileStorage(path)\``,
    );
  }
  const settings = settingsFrom(options);
  const saver = new LogSaver(history as History<S>, storage.connect(), settings);
  await saver.open();
  return saver;
}

/** How many writes a pipelined connection is given at once. Later changes wait, and go as one. */
const MAX_RUNNING = 32;
/** How often opening and reconciling read again, when another writer gets in between. */
const MAX_TRIES = 10;

/** What the storage holds once a write is made. */
interface Checkpoint<S> {
  readonly revision: number;
  readonly present: S;
  /** Absent if the steps there are another writer's, so that no record of these can follow them. */
  readonly journal?: Journal<S>;
}

type Combine<S> = (base: S, mine: S, theirs: S) => S;

const ignore = () => {};

/**
 * Decides when to write. Writes go out as soon as the connection takes them. After a failure the
 * storage is read again, to see which of them it holds, or whether another writer has been there.
 */
class LogSaver<S> implements Saver<S> {
  readonly #history: History<S>;
  readonly #connection: StorageConnection;
  readonly #settings: Settings;
  readonly #writer: LogWriter<S>;
  readonly #listeners = new Set<(isSaved: boolean) => void>();
  #unsubscribe: () => void = ignore;

  /** How many changes the history has had, and how many of those are durable. */
  #changes = 0;
  #savedChanges = 0;
  #hasGestureEdits = false;
  #wasSaved = true;
  #isScheduled = false;
  /** Whether the next change that the history reports is one that came from the storage. */
  #isNextStored = false;

  /** The last write that is known to be durable, and then those that have begun since. */
  #checkpoints: Checkpoint<S>[] = [];
  #running = 0;
  /** Ends when every write that has begun has. It rejects if one of them failed. */
  #lastWrite: Promise<void> = Promise.resolve();
  /** A save that has yet to begin. It will take in every change made until then. */
  #waiting: Promise<void> | undefined;
  #mustRead = false;
  /** What the history held when this stopped following it. */
  #stoppedAt: Timeline<S> | undefined;
  #lastError: unknown;
  #closed: Promise<void> | undefined;

  constructor(history: History<S>, connection: StorageConnection, settings: Settings) {
    this.#history = history;
    this.#connection = connection;
    this.#settings = settings;
    this.#writer = new LogWriter(settings);
  }

  get isSaved(): boolean {
    const isLeftBehind = this.#stoppedAt && this.#stoppedAt !== this.#history.timeline;
    return this.#savedChanges === this.#changes && !this.#hasGestureEdits && !isLeftBehind;
  }

  readonly subscribe = (listener: (isSaved: boolean) => void): () => void => {
    checkType("a subscriber", listener ?? null, "function");
    const subscription = (isSaved: boolean) => listener(isSaved);
    this.#listeners.add(subscription);
    return () => void this.#listeners.delete(subscription);
  };

  readonly flush = async (): Promise<void> => {
    if (!this.#closed) return this.#flushSoon();
    await this.#closed;
    if (!this.isSaved) throw new TypeError("Cannot save the latest changes: the saver is closed");
  };

  readonly reconcile = async (combine: Combine<S>): Promise<void> => {
    checkType("a way to combine states", combine ?? null, "function");
    if (this.#closed) throw new TypeError("Cannot reconcile: the saver is closed");
    this.#isScheduled = false;
    await retrying(MAX_TRIES, () => this.#saveLater(combine));
  };

  readonly close = (): Promise<void> =>
    this.#closed ??= this.#flushSoon().finally(() => this.#stop());

  async open(): Promise<void> {
    try {
      const before = this.#history.timeline;
      const loaded = await retrying(MAX_TRIES, () => this.#load());
      this.#unsubscribe = this.#history.subscribe((present, previous, { cause }) => {
        if (this.#isNextStored) this.#isNextStored = false;
        else this.#onChange(cause, !Object.is(present, previous));
      });
      if (loaded !== undefined) this.#takeIn(() => this.#history.reset(timelineOver(loaded)));
      else if (this.#history.timeline !== before) this.#onChange("reset", true);
      const { present } = journalOutsideGestures(this.#history);
      this.#hasGestureEdits = !Object.is(present, this.#history.present);
      this.#wasSaved = this.isSaved;
    } catch (error) {
      await this.#stop().catch(ignore);
      throw error;
    }
  }

  /** Makes a change that the storage has already. What a subscriber does about it is still saved. */
  #takeIn(change: () => void): void {
    this.#isNextStored = true;
    try {
      change();
    } finally {
      this.#isNextStored = false;
    }
  }

  /** The stored journal. If there is none, this stores that of the history. */
  async #load(): Promise<Journal<S> | undefined> {
    const log = await this.#read();
    const own = journalOutsideGestures(this.#history);
    const journal = log ? loadJournal(log, this.#settings, own) : own;
    if (log?.version === this.#settings.version) {
      this.#writer.start(log, journal);
      this.#checkpoints = [{ revision: log.revisions.at(-1)!, present: journal.present, journal }];
    } else {
      const { bytes, revision } = this.#writer.snapshot(journal);
      await this.#connection.replace(bytes);
      this.#checkpoints = [{ revision, present: journal.present, journal }];
    }
    return log && journal;
  }

  async #read(): Promise<Log | undefined> {
    const bytes = await this.#connection.read();
    if (!ArrayBuffer.isView(bytes)) {
      throw new TypeError(`Cannot load ${describe(bytes)}: expected \`read\` to give a Uint8Array`);
    }
    const { buffer, byteOffset, byteLength } = bytes;
    return byteLength > 0 ? scanLog(new Uint8Array(buffer, byteOffset, byteLength)) : undefined;
  }

  async #stop(): Promise<void> {
    this.#unsubscribe();
    this.#stoppedAt = this.#history.timeline;
    this.#isScheduled = false;
    await (this.#waiting ?? this.#lastWrite).catch(ignore);
    this.#writer.forget();
    await this.#connection.close?.();
  }

  #onChange(cause: Cause, hasNewPresent: boolean): void {
    this.#writer.note(cause);
    const { inGesture } = this.#history;
    const isOfGesture = inGesture && (cause === "edit" || cause === "begin");
    this.#hasGestureEdits = inGesture && (this.#hasGestureEdits || isOfGesture && hasNewPresent);
    if (!isOfGesture) {
      this.#changes++;
      if (!this.#isScheduled) queueMicrotask(this.#flushIfScheduled);
      this.#isScheduled = true;
    }
    this.#announce();
  }

  readonly #flushIfScheduled = (): void => {
    if (this.#isScheduled) this.#flush(this.#settings.onError ?? console.error).catch(ignore);
  };

  /** The caller may be a subscriber that has heard of a change before this saver has. */
  async #flushSoon(): Promise<void> {
    this.#isScheduled = false;
    await undefined;
    await this.#flush(this.#settings.onError);
  }

  async #flush(onError: Settings["onError"]): Promise<void> {
    this.#isScheduled = false;
    this.#lastError = undefined;
    const target = this.#changes;
    if (this.#savedChanges >= target) return;
    try {
      // A storage that was only emptied, closed or touched looks like a conflict until it is read.
      await retrying(2, () => this.#save());
    } catch (error) {
      // What failed may be a later write, or a compaction.
      if (this.#savedChanges >= target) return;
      this.#report(error, onError);
      throw error;
    }
  }

  get #isFull(): boolean {
    return this.#running >= (this.#connection.isPipelined ? MAX_RUNNING : 1);
  }

  #save(): Promise<void> {
    if (this.#waiting) return this.#waiting;
    return this.#isFull || this.#mustRead ? this.#saveLater() : this.#write();
  }

  /** Saves once all that is under way has ended. */
  #saveLater(combine?: Combine<S>): Promise<void> {
    const save: Promise<void> = (this.#waiting ?? this.#lastWrite).catch(ignore).then(async () => {
      try {
        // Under a steady stream of changes, there is no other moment for this.
        if (this.#writer.isOutgrown && !combine) await this.#compact();
        if (this.#mustRead || combine) await this.#catchUp(combine);
      } finally {
        if (this.#waiting === save) this.#waiting = undefined;
      }
      if (this.#savedChanges < this.#changes) await this.#write();
    });
    return this.#waiting = save;
  }

  /** Begins to write what has changed. Nothing is awaited before the connection is called. */
  #write(): Promise<void> {
    const journal = journalOutsideGestures(this.#history);
    return this.#send(this.#writer.next(journal), journal);
  }

  #send(write: Write | undefined, journal: Journal<S>): Promise<void> {
    const changes = this.#changes;
    const earlier = this.#lastWrite;
    const confirm = () => {
      this.#savedChanges = changes;
      this.#announce();
    };
    if (write === undefined) return this.#lastWrite = earlier.then(confirm);
    const checkpoint = { revision: write.revision, present: journal.present, journal };
    this.#checkpoints.push(checkpoint);
    this.#running++;
    const finish = async () => {
      try {
        const connection = this.#connection;
        try {
          await (write.isSnapshot
            ? connection.replace(write.bytes)
            : connection.append(write.bytes));
        } finally {
          await earlier;
        }
      } catch (error) {
        this.#mustRead = true;
        throw error;
      } finally {
        this.#running--;
      }
      this.#checkpoints.splice(0, this.#checkpoints.indexOf(checkpoint));
      if (this.#writer.isOutgrown) queueMicrotask(this.#compactIfFree);
      confirm();
    };
    return this.#lastWrite = finish();
  }

  readonly #compactIfFree = (): void => {
    if (!this.#waiting && !this.#isFull && !this.#stoppedAt) this.#compact();
  };

  /** Replaces a log that has outgrown the document. It never rejects, since no change needs it. */
  async #compact(): Promise<void> {
    if (this.#mustRead || !this.#writer.isOutgrown) return;
    try {
      const journal = journalOutsideGestures(this.#history);
      await this.#send(this.#writer.snapshot(journal), journal);
    } catch (error) {
      // If another writer was first, nothing is lost, and the log is now for that one to compact.
      if (error instanceof ConflictError) return;
      this.#report(error, this.#settings.onError ?? console.error);
    }
  }

  /** Reads the storage, and makes the next write follow from what is there. */
  async #catchUp(combine: Combine<S> | undefined): Promise<void> {
    // Reading makes the connection willing to write, so until this has ended well, nothing may.
    this.#mustRead = true;
    const log = await this.#read();
    const [durable] = this.#checkpoints;
    const known = this.#checkpoints.findLast(({ revision }) => log?.revisions.includes(revision));
    if (log === undefined) {
      this.#writer.forget();
      this.#changes++;
    } else if (known?.revision !== log.revisions.at(-1)) {
      if (combine === undefined) throw new ConflictError();
      this.#combineWith(log, (known ?? durable).present, combine);
    } else {
      // A write that failed may be there without being durable, so it is not built on.
      if (known === durable && durable.journal) this.#writer.resume(log, durable.journal);
      else this.#writer.forget();
      this.#checkpoints = known === durable ? [durable] : [durable, known!];
    }
    this.#mustRead = false;
    this.#lastWrite = Promise.resolve();
  }

  #combineWith(log: Log, base: S, combine: Combine<S>): void {
    const history = this.#history;
    const { settings, present } = loadJournal(log, this.#settings, journalOutsideGestures(history));
    const theirs = rebuiltOn(base, present, this.#settings.codec);
    const combined = combine(base, history.present, theirs);
    checkSynchronous(combined);
    if (combined === undefined && history.present !== undefined) {
      throw new TypeError(
        "Cannot reconcile with a callback that returns nothing: return the state",
      );
    }
    refuseTransients(combined, history.present);
    // Only to follow the other writer takes no write, or two that follow each other would not stop.
    const isFollowing = this.#savedChanges === this.#changes &&
      equalValues(carryFields(combined, theirs, settings.stepless), theirs);
    this.#checkpoints = [{ revision: log.revisions.at(-1)!, present: theirs }];
    this.#writer.forget();
    const push = () => void history.push(combined, { undoable: false });
    if (isFollowing) return this.#takeIn(push);
    push();
    // Even if the present is as it was, the storage does not hold it.
    this.#changes++;
    this.#announce();
  }

  /** Tells the listeners if `isSaved` has changed. */
  #announce(): void {
    if (this.isSaved === this.#wasSaved) return;
    this.#wasSaved = this.isSaved;
    for (const listener of this.#listeners) callSafely(() => listener(this.isSaved));
  }

  /** Many calls may wait for one write, and its error is reported once. */
  #report(error: unknown, onError: Settings["onError"]): void {
    if (onError === undefined || this.#lastError === error) return;
    this.#lastError = error;
    callSafely(() => onError(error));
  }
}

async function retrying<T>(tries: number, attempt: () => Promise<T>): Promise<T> {
  while (true) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof ConflictError) || --tries === 0) throw error;
    }
  }
}

/** A callback's error is thrown on its own, as an event listener's is, and does not stop saving. */
function callSafely(callback: () => void): void {
  try {
    callback();
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}
