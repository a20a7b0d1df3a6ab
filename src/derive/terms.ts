/**
 * Where `reduced` gets the terms of a page. In a sorted tree or a sequence entries shift from page
 * to page, so it reads a projection. In a table they stay put, so it maps the table's own pages:
 * one walk in place of three, to compare, to write and to combine.
 */

import { IdTable } from "../id_map/id_table.ts";
import { type SlotPage, VACANT } from "../keyed/slot_page.ts";
import { firstDifference } from "../layout/access.ts";
import { digitOf } from "../storage/branch.ts";
import type { SortedKey } from "../storage/btree/key_order.ts";
import type { Leaf } from "../storage/btree/nodes.ts";
import { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { blankReferences } from "../support/blank_arrays.ts";
import { type InputState, OMIT, type Rule, type SlotState } from "./projection.ts";
import { childOf, type Summary, type Summing, type Terms } from "./summary.ts";

/** Reads the pages of a projection, which holds its values by reference. */
export function projectedTerms<R>(projected: InputState): Summing<R>["termsOf"] {
  const isSequence = projected instanceof SequenceTree;
  return (page) => (isSequence ? page : (page as Leaf).values) as Terms<R>;
}

/** Maps the pages of `table`, but for the entries of the table `before`, which `last` sums up. */
export function tableTerms<R>(
  table: SlotState,
  rule: Rule,
  before: SlotState | undefined,
  last: Summary<R> | undefined,
): Summing<R>["termsOf"] {
  const { access, format, pageBits } = table.config;

  function termFor(
    page: SlotPage,
    offset: number,
    oldPage: SlotPage | undefined,
    oldTerm: unknown,
  ) {
    if (page.keys[offset] === VACANT) return OMIT;
    const key = page.publicKeyAt(offset) as SortedKey;
    const value = format.read(page.values, offset);
    if (oldTerm !== OMIT && oldPage!.publicKeyAt(offset) === key) {
      const isSame = format.sameAt(oldPage!.values, page.values, offset);
      return isSame ? oldTerm : rule.valueFor(value, key);
    }
    // An `IdMap` can move an entry to another slot, which is no reason to compute it again.
    const moved = before instanceof IdTable && before.locate(key);
    return moved && before.holdsAt(moved, value) ? termAt(moved.key) : rule.valueFor(value, key);
  }

  function termAt(slot: number): unknown {
    let summary = last!;
    while (summary.height > 0) {
      summary = childOf(summary, digitOf(slot >>> pageBits, summary.height))!;
    }
    return summary.parts[table.offsetOf(slot)];
  }

  return (node, old) => {
    const page = node as SlotPage;
    const oldPage = old?.node as SlotPage | undefined;
    const width = 1 << pageBits;
    const known: readonly unknown[] = old?.parts ?? blankReferences(width).fill(OMIT);
    let terms = known as unknown[];
    // After an update the two pages still share their keys, and most of their values are the same.
    const canSkip = page.keys === oldPage?.keys;
    for (let i = 0; i < width; i++) {
      if (canSkip) i = firstDifference(access, format, oldPage.values, page.values, i, width);
      if (i === width) break;
      const term = termFor(page, i, oldPage, known[i]);
      if (Object.is(term, known[i])) continue;
      if (terms === old?.parts) terms = terms.slice();
      terms[i] = term;
    }
    return terms as Terms<R>;
  };
}
