/**
 * A reader of the log that follows docs/format.md, to show that the page is enough. It trusts its
 * input, and leaves out future keys and the views. A collection comes back as `{ type, entries }`.
 */

import { read as readFile } from "../codec/independent_reader.ts";

const listOf = (items) => ({ entries: items.map((item, index) => [index, item]) });
const itemsOf = (list) => Array.isArray(list) ? list : list.entries.map(([, item]) => item);
const childOf = (value, key) => value.type ? new Map(value.entries).get(key) : value[key];

export function readLog(log) {
  const view = new DataView(log.buffer, log.byteOffset, log.length);
  const uint32 = (at) => view.getUint32(at, true);
  let at = 32 + uint32(20);
  const table = tableOf(readFile(log.subarray(32, at)).history);
  while (at < log.length) {
    const end = at + 13 + uint32(at + 1);
    const jsonAt = log[at] === 0xf2 ? at + 17 + uint32(at + 13) : at + 13;
    const attachments = log[at] === 0xf2 ? readFile(log.subarray(at + 17, jsonAt)) : [];
    apply(table, JSON.parse(new TextDecoder().decode(log.subarray(jsonAt, end))), attachments);
    at = end;
  }
  const { versions, first, current, present } = table;
  const steps = [];
  for (let step = versions.get(first); step; step = versions.get(step.next)) steps.push(step);
  return { version: view.getFloat64(12, true), versions, steps, current, present };
}

function tableOf({ steps, states, branches, position, starts = [], present = position }) {
  const all = steps.map((step, i) => ({ ...step, state: states[i], next: steps[i + 1]?.id }));
  for (const [step, state] of starts) all[step].start = states[state];
  let end = all.length;
  for (const { length } of branches.toReversed()) all[(end -= length) - 1].next = undefined;
  const versions = new Map(all.map((version) => [version.id, version]));
  return { versions, first: steps[0].id, current: steps[position].id, present: states[present] };
}

function apply(table, record, attachments) {
  const { versions, present } = table;
  const values = [];
  function resolve(reference) {
    if (reference === null) return present;
    if (Array.isArray(reference)) return versions.get(reference[1])[reference[0]];
    return reference < 0 ? values[-1 - reference] : versions.get(reference).state;
  }
  const make = deltaReader(attachments, resolve);
  for (const [base, delta] of record.values ?? []) values.push(make(resolve(base), delta));
  if ("present" in record) table.present = resolve(record.present);
  const steps = (record.steps ?? []).map((step) => {
    const references = ["state", "start", "meta"].filter((name) => name in step);
    return { ...step, ...Object.fromEntries(references.map((n) => [n, resolve(step[n])])) };
  });
  for (const step of steps) versions.set(step.id, step);
  for (const [id, next] of record.links ?? []) versions.get(id).next = next;
  table.first = record.first ?? table.first;
  table.current = record.current ?? table.current;
}

function deltaReader(attachments, resolve) {
  const objects = [];
  const forms = {
    whole: (_, number) => attachments[number],
    at: (_, reference, ...keys) => keys.reduce(childOf, resolve(reference)),
    array: (_, items) => items.map((item) => make(undefined, item)),
    fields(base, changed, removed = [], names = Object.keys(base)) {
      const kept = names.filter((name) => !removed.includes(name));
      const object = Object.fromEntries(kept.map((name) => [name, base[name]]));
      for (const name in changed) object[name] = make(base[name], changed[name]);
      return object;
    },
    splices(base, ...splices) {
      const old = itemsOf(base), items = [];
      let end = 0;
      for (const [start, count, list] of splices) {
        const itemOf = (item, i) =>
          item?.[0] === "moved" ? old[item[1]] : make(i < count ? old[start + i] : undefined, item);
        items.push(...old.slice(end, start));
        items.push(...Array.isArray(list) ? list.map(itemOf) : itemsOf(attachments[list]));
        end = start + count;
      }
      items.push(...old.slice(end));
      return base.type ? { type: base.type, ...listOf(items) } : items;
    },
    entries({ type, entries }, stored, removed) {
      const map = new Map(entries.filter(([key]) => !removed.includes(key)));
      for (const [key, delta = key] of stored) map.set(key, make(map.get(key), delta));
      const precedes = (a, b) => typeof a === typeof b ? a < b : typeof a === "number";
      return { type, entries: [...map].sort(([a], [b]) => precedes(a, b) ? -1 : 1) };
    },
    slots({ type, slots: old, entries }, stored, removed) {
      const inOrder = (slots) => [...slots.keys()].sort((a, b) => a - b);
      const slots = new Map(inOrder(old).map((slot, i) => [slot, entries[i]]));
      for (const slot of removed) slots.delete(slot);
      for (const [slot, delta, name] of stored) {
        const [key, value] = slots.get(slot) ?? [type === "IdMap" ? name : name * 2 ** 27 + slot];
        slots.set(slot, [key, make(value, delta)]);
      }
      return { type, slots, entries: inOrder(slots).map((slot) => slots.get(slot)) };
    },
    parts({ type, sizes: old, entries: [[, start]] }, delta) {
      const base = { kind: type, first: start, sizes: { type: "Vector", ...listOf(old) } };
      const parts = make(base, delta), sizes = itemsOf(parts.sizes);
      let offset = parts.first;
      return { type, sizes, ...listOf([offset, ...sizes.map((size) => offset += size)]) };
    },
  };
  function make(base, delta) {
    if (typeof delta !== "object" || delta === null) return delta;
    const [form, ...parts] = Array.isArray(delta) ? delta : ["fields", delta, [], []];
    if (form === "undefined") return undefined;
    if (form === "bigint") return BigInt(parts[0]);
    if (form === "number") return Number(parts[0]);
    if (form === "again") return objects[parts[0]];
    if (form === "text") {
      return base.slice(0, parts[0]) + parts[2] + base.slice(parts[0] + parts[1]);
    }
    const number = objects.push(null) - 1;
    return objects[number] = forms[form](Array.isArray(delta) ? base : {}, ...parts);
  }
  return make;
}
