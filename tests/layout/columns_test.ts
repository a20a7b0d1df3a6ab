import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import * as firn from "@firn/collections";
import { layouts } from "../support/layouts.ts";
import { itInBothPhases } from "../support/phases.ts";
import { check, range, seeded } from "../support/random.ts";
import { widths } from "../support/widths.ts";

const { f32, f64, keyFrom, SecondaryMap, SlotMap, struct, text, u8, Vector } = firn;

/** Each holds `rows` in full pages and in partly filled ones. */
const builders = {
  Vector: (rows, layout) => Vector.from([rows[0], ...rows], { layout }).delete(0),
  SlotMap: (rows, layout) => SlotMap.from(withGaps(rows), { layout }),
  SecondaryMap: (rows, layout) => SecondaryMap.from(withGaps(rows), { layout, sparse: true }),
};

function withGaps(rows) {
  return rows.map((row, n) => [keyFrom(n + Math.floor(n / 150) ** 2, 1 + n % 3), row]);
}

for (const [kind, build] of Object.entries(builders)) {
  describe(`the fields of a ${kind}`, () => {
    const layout = struct({ x: f32, hits: u8, name: text });
    const rows = range(5000, (n) => ({ x: n, hits: n % 256, name: `n${n}` }));
    const first = build(rows, layout);
    const keys = [...first.keys()];

    itInBothPhases("are read and written one at a time", (open) => {
      const target = open(first);
      target.setField(keys[9], "x", 0.1);
      assertEquals(target.get(keys[9]), { ...rows[9], x: Math.fround(0.1) });
      assertEquals([target.getField(keys[9], "name"), target.getField(-1, "x")], ["n9", undefined]);
      assertThrows(() => target.setField(-1, "x", 0), RangeError, "-1");
      assertThrows(() => target.setField(keys[9], "hits", 300), RangeError, 'field "hits"');
      assertThrows(() => target.setField(keys[9], "__proto__", 0), TypeError, '"__proto__"');
      assertThrows(() => target.getField(keys[9], "toString"), TypeError, '"toString"');
      target.setField(keys[9], "x", 9);
      assertEquals(first.diff(target.freeze()), []);
    });

    it("need a struct layout to be read as columns", () => {
      const plain = build([{ x: 1 }]);
      assertThrows(() => plain.scanColumns(["x"], () => {}), TypeError, "expected a struct");
      assertThrows(() => plain.updateColumns(["x"], () => {}), TypeError, "expected a struct");
    });

    itInBothPhases("are scanned in runs of live entries, and a scan stores nothing", (open) => {
      const target = open(first);
      const seen = [];
      target.scanColumns(["name", "x"], (columns, length, keyAt) => {
        assertEquals([Object.keys(columns), columns.x.length], [["name", "x"], length]);
        range(length, (i) => seen.push([keyAt(i), columns.x[i], columns.name[i]]));
        assertThrows(() => keyAt(length), RangeError, `length ${length}`);
        columns.x[0] = -1;
      });
      assertEquals(seen, rows.map(({ x, name }, n) => [keys[n], x, name]));
      assertStrictEquals(target.freeze(), first);
    });

    itInBothPhases("cannot be reached through a column that was kept", (open) => {
      const target = open(first);
      const kept = [];
      target.updateColumns(["x", "name"], (columns, length) => {
        kept.push(columns.x, columns.name);
        for (let i = 0; i < length; i++) columns.x[i]++;
      });
      const next = target.freeze();
      for (const column of kept) column.fill(0);
      assertEquals([...next.values()], rows.map((row) => ({ ...row, x: row.x + 1 })));
      assertEquals([...first.values()], rows);
    });

    itInBothPhases("are as they were after an update that fails in its last run", (open) => {
      const target = open(first);
      const failures = [
        [({ hits }) => hits[0] = 256, RangeError, '256 in field "hits"'],
        [({ hits }) => hits[0] = 0.5, RangeError, '0.5 in field "hits"'],
        [({ name }) => name[0] = 7, TypeError, '7 in field "name"'],
        [() => JSON.parse("{"), SyntaxError, "JSON"],
        [() => Promise.resolve(), TypeError, "promise"],
      ];
      for (const [fail, type, part] of failures) {
        const update = (columns, length, keyAt) => {
          columns.x.fill(-1);
          if (keyAt(length - 1) === keys.at(-1)) return fail(columns);
        };
        assertThrows(() => target.updateColumns(["x", "hits", "name"], update), type, part);
      }
      assertThrows(() => target.updateColumns(["y"], () => {}), TypeError, 'field "y"');
      assertStrictEquals(target.freeze(), first);
    });

    it("cannot be written in any other way while they are lent", () => {
      const t = first.transient();
      for (const method of ["updateColumns", "scanColumns"]) {
        assertThrows(() => t[method](["x"], () => t.delete(keys[0])), TypeError, "callback");
      }
      assertStrictEquals(t.freeze(), first);
    });

    it("tell 0 from -0, and no NaN from another", () => {
      const floats = build(range(300, () => ({ x: 0, y: NaN })), struct({ x: f64, y: f32 }));
      const negate = (name) => floats.updateColumns([name], (all) => all[name][70] *= -1);
      assertEquals(floats.diff(negate("x")).length, 1);
      assertStrictEquals(negate("y"), floats);
    });
  });
}

/** Writes fields of random versions in every way, and checks all of them against plain rows. */
function run(seed, build, fields, size) {
  const pick = seeded(seed);
  const layout = struct(Object.fromEntries(fields.map(([name, layout]) => [name, layout])));
  const row = () => Object.fromEntries(fields.map(([name, , sample]) => [name, sample(pick(999))]));
  const start = build(range(size, row), layout);
  const versions = [[start, new Map(start.entries())]];
  const keys = [...start.keys()];
  for (let step = 0; step < 6; step++) {
    const [origin, before] = versions[pick(versions.length)];
    const model = new Map(before);
    const write = (
      key,
      name,
      value,
    ) => (model.set(key, { ...model.get(key), [name]: value }), value);
    const recipe = (t) => {
      for (const [name, , sample] of range(4, () => fields[pick(fields.length)])) {
        const [key, odds] = [keys[pick(size)], 1 + pick(2) * pick(size)];
        if (pick(2)) t.setField(key, name, write(key, name, sample(pick(999))));
        else {
          t.updateColumns([name, fields[0][0]], (columns, length, keyAt) => {
            for (let i = 0; i < length; i++) {
              if (pick(odds) === 0) columns[name][i] = write(keyAt(i), name, sample(pick(999)));
            }
          });
        }
      }
      if (step % 3 === 1) throw new SyntaxError();
    };
    if (step % 3 === 1) assertThrows(() => origin.edit(recipe), SyntaxError);
    else versions.push([origin.edit(recipe), model]);
  }
  for (const [version, model] of versions) assertEquals([...version.entries()], [...model]);
}

for (const [width, atWidth, scale] of widths) {
  describe(`columns against plain rows, with many versions, at ${width}`, () => {
    const shapes = [
      ["a field of every layout", layouts.slice(1), scale * 4],
      ["more fields than ownership bits", range(35, (n) => [`f${n}`, f32, (n) => n]), scale * 3],
      ["several runs", layouts.slice(1, 4), 2200],
    ];
    for (const [title, fields, size] of shapes) {
      it(`with ${title}`, () => {
        for (const build of Object.values(builders)) {
          atWidth(() => check(fc.property(fc.nat(), (n) => run(n, build, fields, size)), 1));
        }
      });
    }
  });
}

it("an empty collection lends no columns", () => {
  const empty = SlotMap.empty({ layout: struct({ x: f32 }) });
  assertStrictEquals(empty.updateColumns(["x"], () => assert(false)), empty);
});
