/** What the codec needs of `Timeline` and `History`. */

import { History } from "./history.ts";
import { journalFromJSON, journalToJSON, type TimelineJSON } from "./json.ts";
import { journalOf, type Timeline, timelineOver } from "./timeline.ts";

/** A timeline or a history as flat, plain data. States and metadata are in it by reference. */
export type SavedHistory = TimelineJSON;

/** Flattens a timeline or a history. An open gesture is saved as if it were committed. */
export function toSaved<S, Meta>(source: Timeline<S, Meta> | History<S, Meta>): SavedHistory {
  return journalToJSON(journalOf(source instanceof History ? source.timeline : source));
}

/** Reverses `toSaved`. Throws a `TypeError` or a `RangeError` for anything else. */
export function timelineFromSaved(saved: unknown): Timeline<unknown> {
  return timelineOver(journalFromJSON(saved));
}

/** Like `timelineFromSaved`, for a history with the saved options and no subscribers. */
export function historyFromSaved(saved: unknown): History<unknown> {
  const timeline = timelineFromSaved(saved);
  const { stepless: _, ...options } = journalOf(timeline).settings;
  const history = new History<unknown>(undefined, options as never);
  history.reset(timeline);
  return history;
}
