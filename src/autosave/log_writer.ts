import { encode } from "../codec/encode.ts";
import { type Cause, diffJournals, type Journal, Reach, timelineOver } from "../history/log.ts";
import { FamilyWatcher } from "./delta/families.ts";
import { Places } from "./delta/places.ts";
import { DeltaWriter } from "./delta/writer.ts";
import { type Frame, frameRecord, frameSnapshot, type Log } from "./frames.ts";
import type { Settings } from "./options.ts";
import { writeRecord } from "./records.ts";
import { likelySources, otherSources } from "./sources.ts";

/** Records may always take this much, or a small document would be rewritten at every edit. */
const MIN_ALLOWANCE = 32 * 1024;

/** What to store next. */
export interface Write extends Frame {
  /** Whether the bytes replace the log. If not, they go at its end. */
  readonly isSnapshot: boolean;
}

/** Makes the writes of one log. It assumes that each is stored, until it is told to `resume`. */
export class LogWriter<S> {
  readonly #settings: Settings;
  readonly #families = new FamilyWatcher();
  readonly #encoder = new TextEncoder();
  /** What the log holds, or `undefined` if no record can follow it. */
  #journal: Journal<S> | undefined = undefined;
  #reach = new Reach();
  #revision = 0;
  #recordBytes = 0;
  /** How many bytes of records make it time for a snapshot. */
  #allowance = MIN_ALLOWANCE;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  get isOutgrown(): boolean {
    return this.#recordBytes > this.#allowance;
  }

  /** Goes on from `log`, which has just been loaded as `journal`. */
  start(log: Log, journal: Journal<S>): void {
    this.#allowance = Math.max(MIN_ALLOWANCE, log.snapshot.length);
    this.#follow(log, journal, true);
  }

  /** Goes back to `log`, which holds `journal`, after a write that failed. */
  resume(log: Log, journal: Journal<S>): void {
    this.#follow(log, journal, false);
    this.#reach.isDeep = true;
    // If that was a snapshot, there may be no room for one, so the next waits twice as long.
    if (this.isOutgrown) this.#allowance = 2 * this.#recordBytes;
  }

  /** Lets go of the log, so that the next write is a snapshot. */
  forget(): void {
    this.#journal = undefined;
    this.#families.restart(undefined, false);
  }

  /** Is told of each change to the history. */
  note(cause: Cause): void {
    this.#reach.add(cause);
    // What this brings back may come from any step.
    if (cause === "revert") this.#reach.isDeep = true;
  }

  /** What makes the log hold `journal`, or `undefined` if it does. */
  next(journal: Journal<S>): Write | undefined {
    if (this.#journal === undefined) return this.snapshot(journal);
    try {
      return this.#record(this.#journal, journal);
    } catch {
      this.#families.restart(this.#journal.present, false);
      // If this fails too, its error says where in the history the value lies.
      return this.snapshot(journal);
    }
  }

  snapshot(journal: Journal<S>): Write {
    // In case it fails.
    if (this.isOutgrown) this.#allowance = 2 * this.#recordBytes;
    const snapshot = encode(timelineOver(journal), this.#settings.codec);
    const frame = frameSnapshot(snapshot, this.#settings.version);
    this.#families.restart(journal.present, true);
    this.#allowance = Math.max(MIN_ALLOWANCE, snapshot.length);
    this.#advance(journal, frame.revision, 0);
    return { bytes: frame.bytes, revision: frame.revision, isSnapshot: true };
  }

  #record(old: Journal<S>, now: Journal<S>): Write | undefined {
    const { isDeep } = this.#reach;
    const diff = diffJournals(old, now, isDeep);
    const out = new DeltaWriter(this.#families, {
      likely: diff.before.size > 1 ? new Places(likelySources(old, now, diff)) : undefined,
      others: new Places(otherSources(old, now, diff, isDeep)),
    });
    const record = writeRecord(out, old, now, diff);
    if (out.mayHaveNewSlotMap) this.#families.findMaps(now.present);
    const families = this.#families.takeAllNews(now.present);
    if (families.length > 0) record.families = families;
    // A gesture that came to nothing has used up an id. That is not worth a write, which other
    // writers would have to merge with.
    if (Object.keys(record).length === 0) return undefined;
    if (now.nextId !== old.nextId) record.nextId = now.nextId;
    const { bytes, revision } = frameRecord({
      text: this.#encoder.encode(JSON.stringify(record)),
      attachments: out.attachments.length > 0
        ? encode(out.attachments, this.#settings.codec)
        : undefined,
    }, this.#revision);
    this.#advance(now, revision, this.#recordBytes + bytes.length);
    return { bytes, revision, isSnapshot: false };
  }

  #follow({ offsets, revisions, canGrow }: Log, journal: Journal<S>, isExact: boolean): void {
    this.#advance(journal, revisions.at(-1)!, offsets.at(-1)! - offsets[0]);
    if (canGrow) this.#families.restart(journal.present, isExact);
    else this.forget();
  }

  #advance(journal: Journal<S>, revision: number, recordBytes: number): void {
    this.#journal = journal;
    this.#reach = new Reach();
    this.#revision = revision;
    this.#recordBytes = recordBytes;
  }
}
