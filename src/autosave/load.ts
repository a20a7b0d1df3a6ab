/** Turns a stored log into a journal. */

import { decode } from "../codec/decode.ts";
import { DecodeError, undecodable } from "../codec/errors.ts";
import { History } from "../history/history.ts";
import { FlatJournal, type Journal, journalOf, timelineOver } from "../history/log.ts";
import { Timeline } from "../history/timeline.ts";
import { describe } from "../support/describe.ts";
import { freezingAfterwards } from "../support/dev_checks.ts";
import { DeltaReader } from "./delta/reader.ts";
import { type Log, recordAt } from "./frames.ts";
import type { Settings } from "./options.ts";
import { replayRecord } from "./records.ts";

/** The journal that `log` holds, in the schema of `settings` and with the options of `like`. */
export function loadJournal<S>(log: Log, settings: Settings, like: Journal<S>): Journal<S> {
  const { version, migrate } = settings;
  const refusal = `Cannot open a history of version ${log.version} as version ${version}`;
  if (log.version > version) throw new RangeError(`${refusal}: a newer program saved it`);
  if (log.version < version && migrate === undefined) {
    throw new TypeError(`${refusal}: give a \`migrate\` option`);
  }
  const journal = freezingAfterwards(() => replay(log, settings, like.settings));
  if (log.version === version) return journal as Journal<S>;
  return journalOf(timelineOver(journal).migrate((state) => migrate!(state, log.version) as S));
}

function replay(log: Log, { codec }: Settings, options: Journal<unknown>["settings"]) {
  const saved = decode(log.snapshot, codec);
  const timeline = saved instanceof History ? saved.timeline : saved;
  if (!(timeline instanceof Timeline)) {
    throw undecodable(`the data holds ${describe(saved)}, and not a history`);
  }
  const journal = new FlatJournal(journalOf(timeline));
  const input = new DeltaReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let index = 0;
  try {
    for (; index < log.offsets.length - 1; index++) {
      const { text, attachments } = recordAt(log, index);
      const attached = attachments ? decode<unknown[]>(attachments, codec) : [];
      replayRecord(input, journal, JSON.parse(decoder.decode(text)), attached);
    }
    return journal.finish(options);
  } catch (cause) {
    if (cause instanceof DecodeError) throw cause;
    const reason = cause instanceof Error ? cause.message : describe(cause);
    throw undecodable(`the log is not valid at byte ${log.offsets[index]} (${reason})`, { cause });
  }
}
