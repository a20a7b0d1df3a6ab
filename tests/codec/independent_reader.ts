/**
 * A reader of both formats, written from docs/format.md, to show that the page is enough. It trusts
 * its input, and shares no code with the codec. A collection comes back as `{ type, entries }`.
 */

const TYPES = [
  ...["user's", "ArrayBuffer", "Vector", "Slab", "Arena", "SlotMap", "SecondaryMap", "family"],
  ...["SortedMap", "Timeline", "History", "RampTable", "Offsets", "ClumpedOffsets", "Chunked"],
  ...["Select", "Sparse", "IdMap", "SortedSet"],
];
const RAW = {
  ...{ u8: "Uint8", u16: "Uint16", u32: "Uint32", u64: "BigUint64", bool: "Uint8" },
  ...{ i8: "Int8", i16: "Int16", i32: "Int32", i64: "BigInt64" },
  ...{ f32: "Float32", f64: "Float64", key: "Float64" },
};

const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const define = (object, name, value) =>
  Object.defineProperty(object, name, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });

class Cursor {
  constructor(file, at) {
    this.file = file;
    this.view = new DataView(file.buffer, file.byteOffset, file.length);
    this.at = at;
  }
  uint() {
    const byte = this.file[this.at++];
    return byte < 128 ? byte : byte - 128 + 128 * this.uint();
  }
  raw(type) {
    const value = this.view[`get${type}`](this.at, true);
    this.at += type.match(/\d+/)[0] / 8;
    return value;
  }
  bytes(length) {
    return Uint8Array.from(this.file.subarray(this.at, this.at += length));
  }
  text(length) {
    return new TextDecoder().decode(this.bytes(length));
  }
}

export function read(file) {
  const cursor = new Cursor(file, 8);
  const [format, recordsLength, graphLength] = times(3, () => cursor.raw("Uint32"));
  const records = new Records(file, cursor.at);
  cursor.at += recordsLength;
  return format === 1
    ? graph1(JSON.parse(cursor.text(graphLength)), records)
    : graph2(cursor, records);
}

function builtIn(name, parts) {
  const isBox = ["Number", "String", "Boolean", "BigInt"].includes(name);
  return isBox ? Object(parts[0]) : new globalThis[name](...parts);
}

function graph2(cursor, records) {
  const strings = JSON.parse(cursor.text(cursor.uint()));
  const objects = [], lists = [];
  let used = 0;
  const counted = (read) => times(cursor.uint(), read);
  function filled(object, fill) {
    objects.push(object);
    fill(object);
    return object;
  }
  function built(build) {
    const number = objects.push(null) - 1;
    return objects[number] = build();
  }
  const fields = (object) => counted(() => define(object, value(), value()));
  const forms = [
    ...[undefined, null, false, true].map((constant) => () => constant),
    () => cursor.raw("Float64"),
    (digits = value()) =>
      digits[0] === "-" ? -BigInt(`0x${digits.slice(1)}`) : BigInt(`0x${digits}`),
    () => filled({}, fields),
    () => filled(Object.create(null), fields),
    () =>
      filled(new Array(cursor.uint()), (array) => counted(() => array[cursor.uint()] = value())),
    () => filled(new Map(), (map) => counted(() => map.set(value(), value()))),
    () => filled(new Set(), (set) => counted(() => set.add(value()))),
    () =>
      built((name = value()) =>
        builtIn(name, times(/Array|View/.test(name) ? 3 : name === "RegExp" ? 2 : 1, value))
      ),
  ];
  const tags = [
    (n) => forms[n](),
    (n) => n,
    (n) => -n,
    (n) => strings[n === 0 ? used++ : n - 1],
    (n) => objects[n],
    (n) => filled([], (array) => times(n, () => array.push(value()))),
    (n) =>
      filled({}, (object) => (lists[n] ??= counted(value)).map((name) => object[name] = value())),
    (n) => built(() => records.next(times(n, value))),
  ];
  function value() {
    const head = cursor.uint();
    return tags[head % 8](head >> 3);
  }
  return value();
}

function graph1(entries, records) {
  const known = new Map([[-1, undefined], [-3, NaN], [-4, Infinity], [-5, -Infinity], [-6, -0]]);
  function value(index) {
    if (!known.has(index)) known.set(index, build(entries[index], (o) => known.set(index, o) && o));
    return known.get(index);
  }
  function build(entry, begin) {
    if (typeof entry !== "object" || entry === null) return entry;
    function withFields(object, list) {
      const unescaped = (name) => `${name}`.startsWith("__proto__") ? name.slice(0, -1) : name;
      begin(object);
      for (let i = 0; i < list.length; i += 2) {
        define(object, unescaped(list[i]), value(list[i + 1]));
      }
      return object;
    }
    if (!Array.isArray(entry)) return withFields({}, Object.entries(entry).flat());
    const [tag, ...rest] = entry;
    if (tag === -7) return withFields(new Array(rest[0]), rest.slice(1));
    if (typeof tag !== "string") {
      return withFields(
        new Array(entry.length),
        entry.flatMap((at, i) => at === -2 ? [] : [i, at]),
      );
    }
    if (tag === "null") return withFields(Object.create(null), rest);
    if (tag === "Set") return rest.reduce((set, at) => set.add(value(at)), begin(new Set()));
    if (tag === "Map") {
      const map = begin(new Map());
      for (let i = 0; i < rest.length; i += 2) map.set(value(rest[i]), value(rest[i + 1]));
      return map;
    }
    if (tag === "BigInt") return BigInt(rest[0]);
    if (tag === "Object") return Object(value(rest[0]));
    if (tag === "Firn" || tag === "ArrayBuffer") return records.next(value(rest[0]).slice(0, -1));
    return builtIn(tag, /Array|View/.test(tag) ? rest.with(0, value(rest[0])) : rest);
  }
  return value(typeof entries === "number" ? entries : 0);
}

const columnsOf = (layout) =>
  Array.isArray(layout) ? layout.flatMap(([, inner]) => columnsOf(inner)) : [layout];

/** An item is held as its cells, one for each column. This puts them together, and uses them up. */
const assemble = (layout, cells) =>
  Array.isArray(layout)
    ? Object.fromEntries(layout.map(([name, inner]) => [name, assemble(inner, cells)]))
    : cells.shift();

const valuesOf = ({ entries }) => entries.map(([, value]) => value);
const listOf = (values) => ({ entries: [...values.entries()] });

function offsetsOf(first, sizes) {
  return { sizes, ...listOf([first, ...sizes.map((size) => first += size)]) };
}

class Records extends Cursor {
  all = [];

  next(values) {
    this.values = values.values();
    const type = TYPES[this.uint()];
    const record = type === "ArrayBuffer"
      ? this.bytes(this.uint()).buffer
      : { type, ...this.body(type) };
    this.all.push(record);
    return record;
  }

  body(type) {
    const value = () => this.value();
    switch (type) {
      case "user's":
        return { name: value(), data: value() };
      case "family":
        return { used: this.uint(), generations: this.generations() };
      case "Timeline":
      case "History":
        return { history: value() };
      case "Vector":
      case "RampTable":
        return this.sequence(type === "RampTable");
      case "SortedMap":
      case "SortedSet":
        return this.sorted(type === "SortedMap");
      case "Offsets":
        return offsetsOf(this.uint(), valuesOf(value()));
      case "ClumpedOffsets": {
        const [counts, totals] = times(2, () => valuesOf(value()));
        return offsetsOf(this.uint(), counts.flatMap((n, i) => times(n, () => totals[i] / n)));
      }
      case "Chunked": {
        const { sizes } = value(), data = valuesOf(value());
        return listOf(sizes.map((size) => data.splice(0, size)));
      }
      case "Select": {
        const [start, size] = times(2, () => this.uint());
        const target = valuesOf(value()), indexes = value();
        const all = indexes === null ? target : valuesOf(indexes).map((i) => target[i]);
        return listOf(all.slice(start, start + size));
      }
      case "Sparse": {
        const [indexes, data] = times(2, () => valuesOf(value()));
        return { dimension: this.uint(), ...listOf(indexes.map((index, i) => [index, data[i]])) };
      }
      default:
        return this.table(type);
    }
  }

  value() {
    return this.values.next().value;
  }

  base() {
    return this.all[this.uint() - 1];
  }

  spans() {
    let end = 0;
    return times(this.uint(), () => {
      end += this.uint();
      return times(this.uint() + 1, () => end++);
    }).flat();
  }

  generations() {
    return this.spans().map((slot) => [slot, this.uint()]);
  }

  /** A column's layout is a name or, for the rows of a `RampTable`, `{ rowsOf }`. */
  column(layout, count) {
    if (layout.rowsOf) {
      const lengths = times(count, () => this.uint());
      const items = this.items(layout.rowsOf, lengths.reduce((a, b) => a + b, 0));
      const values = items.map((cells) => assemble(layout.rowsOf, cells));
      return lengths.map((length) => values.splice(0, length));
    }
    if (!RAW[layout]) return times(count, () => this.value());
    if (count >= 256) this.at = Math.ceil(this.at / 8) * 8;
    const numbers = times(count, () => this.raw(RAW[layout]));
    return layout === "bool" ? numbers.map(Boolean) : numbers;
  }

  items(layout, count) {
    const columns = columnsOf(layout).map((column) => this.column(column, count));
    return times(count, (i) => columns.map((column) => column[i]));
  }

  /** Calls `change` with each position, and a function from the item's cells to its new ones. */
  patches(layout, change) {
    for (let number; (number = this.uint() - 1) >= 0;) {
      const positions = this.spans();
      this.column(columnsOf(layout)[number], positions.length)
        .forEach((cell, i) => change(positions[i], (cells) => cells.with(number, cell)));
    }
  }

  sequence(hasRows) {
    const base = this.base();
    let layout = base?.layout ?? JSON.parse(this.value());
    if (hasRows && !base) layout = { rowsOf: layout };
    let items = [...base?.items ?? []];
    if (base) this.patches(layout, (index, patch) => items[index] = patch(items[index]));
    for (let left = this.uint(), end = 0; left > 0; left--) {
      const [gap, removed, count, source] = times(4, () => this.uint());
      const inserted = source === 0
        ? this.items(layout, count)
        : (this.base()?.items ?? items).slice(source - 1, source - 1 + count);
      items = items.slice(0, end + gap).concat(inserted, items.slice(end + gap + removed));
      end += gap + count;
    }
    return { layout, items, ...listOf(items.map((cells) => assemble(layout, [...cells]))) };
  }

  /** A slot table or an id table. */
  table(type) {
    const base = this.base();
    const layout = base?.layout ?? JSON.parse(this.value());
    if (!base && type === "SlotMap") this.value();
    if (!base && type === "SecondaryMap") this.uint();
    const slots = new Map(base?.slots);
    for (const slot of this.spans()) slots.delete(slot);
    const added = this.spans();
    const keys = type === "IdMap" ? added.map(() => this.value()) : [...added];
    const items = this.items(layout, added.length);
    for (let at = 0; type !== "Slab" && type !== "IdMap" && at < added.length;) {
      const generation = this.uint();
      times(this.uint() + 1, () => keys[at++] += generation * 2 ** 27);
    }
    added.forEach((slot, i) => slots.set(slot, [keys[i], items[i]]));
    this.patches(
      layout,
      (slot, patch, [key, cells] = slots.get(slot)) => slots.set(slot, [key, patch(cells)]),
    );
    if (type !== "SecondaryMap" && type !== "IdMap") {
      times(2, () => times(this.uint(), () => this.uint()));
    }
    const future = type === "Arena" || type === "SlotMap" ? [this.uint(), this.generations()] : [];
    const entries = [...slots].sort(([a], [b]) => a - b)
      .map(([, [key, cells]]) => [key, assemble(layout, [...cells])]);
    return { layout, slots, future, entries };
  }

  keys() {
    const [numbers, strings] = times(2, () => this.uint());
    return [...times(numbers, () => this.raw("Float64")), ...times(strings, () => this.value())];
  }

  sorted(hasValues) {
    const base = this.base();
    const layout = hasValues ? base?.layout ?? JSON.parse(this.value()) : [];
    const map = new Map(base?.map);
    const added = this.keys();
    this.items(layout, added.length).forEach((cells, i) => map.set(added[i], cells));
    if (base) this.keys().forEach((key) => map.delete(key));
    if (base && hasValues) {
      const changed = this.keys();
      this.patches(layout, (at, patch) => map.set(changed[at], patch(map.get(changed[at]))));
    }
    const precedes = (a, b) => typeof a === typeof b ? a < b : typeof a === "number";
    const entries = [...map.keys()].sort((a, b) => precedes(a, b) ? -1 : 1)
      .map((key) => [key, hasValues ? assemble(layout, [...map.get(key)]) : key]);
    return { layout, map, entries };
  }
}
