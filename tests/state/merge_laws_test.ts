import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { IdMap, merge, SortedMap, u8, Vector } from "@firn/collections";
import { check, range } from "../support/random.ts";

/** An equal state that shares nothing. */
const copyOf = ({ title, byId, sorted, list }) => ({
  title,
  byId: IdMap.from(structuredClone([...byId])),
  sorted: sorted.map((items) => Vector.from([...items])),
  list: Vector.from(structuredClone([...list])),
});
const edits = (maxLength = 8) =>
  fc.array(fc.tuple(fc.nat(5), fc.nat(9999), fc.nat(9999)), { maxLength, size: "max" });

describe("the laws of merge", () => {
  const start = {
    title: 0,
    byId: IdMap.from(range(6, (id) => [id, { x: 0, y: 0 }])),
    sorted: SortedMap.from(range(6, (id) => [id, Vector.from([id])])),
    list: Vector.from(range(70, (n) => ({ n }))),
  };
  const writes = [
    (doc, _, value) => ({ ...doc, title: value % 3 }),
    (doc, at, value) => ({ ...doc, byId: doc.byId.set(at % 8, { x: value % 2, y: value % 3 }) }),
    (doc, at) => ({ ...doc, byId: doc.byId.delete(at % 8) }),
    (doc, at, value) => ({ ...doc, sorted: doc.sorted.update(at % 6, (v) => v.push(value % 3)) }),
    (doc, at, n) => ({ ...doc, list: doc.list.splice(at % 40, n % 3, [{ n }]) }),
    (doc, at) => ({ ...doc, list: doc.list.splice(at % 40, 1) }),
  ];
  const side = edits().map((all) =>
    all.reduce((doc, [how, ...r]) => writes[how](doc, ...r), start)
  );

  it("a side that changed nothing leaves the other, and equal sides agree", () => {
    check(fc.property(side, (doc) => {
      fc.pre(doc !== start);
      assertStrictEquals(merge(start, doc, start), doc);
      assertStrictEquals(merge(start, copyOf(start), doc), doc);
      assertEquals(merge(start, doc, copyOf(start)), doc);
      assertEquals(merge(start, doc, copyOf(doc)), doc);
    }));
  });

  it("maps match a field by field model, also as copies", () => {
    const pick = (base, mine, theirs) => theirs === base ? mine : theirs;
    const entry = (base, mine, theirs) => {
      if (!base) return theirs ?? mine;
      return mine && theirs &&
        { x: pick(base.x, mine.x, theirs.x), y: pick(base.y, mine.y, theirs.y) };
    };
    check(fc.property(side, side, (mine, theirs) => {
      const sides = [start, mine, theirs];
      for (const merged of [merge(...sides), merge(...sides.map(copyOf))]) {
        assertEquals(merged.title, pick(...sides.map(({ title }) => title)));
        assertEquals(
          range(8, (id) => merged.byId.get(id)),
          range(8, (id) => entry(...sides.map(({ byId }) => byId.get(id)))),
        );
      }
    }));
  });

  it("swapping the sides and preferring mine gives the same maps", () => {
    check(fc.property(side, side, (mine, theirs) => {
      const one = merge(start, mine, theirs, { onConflict: (conflict) => conflict.mine });
      const other = merge(start, theirs, mine, { onConflict: (conflict) => conflict.theirs });
      assertEquals(one.title, other.title);
      assert(one.byId.equals(other.byId));
    }));
  });
});

describe("the laws of merge in a sequence", () => {
  /** Removes, moves and swaps ids, and adds new ones if they have a `prefix`. */
  function reorder(base, edits, prefix) {
    const touched = new Set();
    const order = edits.reduce((order, [how, at, to], i) => {
      if (how === 0 && prefix) return order.splice(at % (order.size + 1), 0, [`${prefix}${i}`]);
      if (order.size === 0) return order;
      [at, to] = [at % order.size, to % order.size];
      const id = order.get(at);
      touched.add(id);
      if (how === 1) return order.splice(at, 1);
      if (how === 2) return touched.add(order.get(to)), order.swap(at, to);
      return order.splice(at, 1).splice(to, 0, [id]);
    }, base);
    return [order, touched];
  }
  const size = fc.constantFrom(1, 3, 8, 40, 700);

  it("distinct ids stay distinct, and are there unless a side removed them", () => {
    const sides = fc.oneof(edits(4), edits(120));
    const property = fc.property(size, sides, sides, fc.boolean(), (size, a, b, iAdd) => {
      const base = Vector.from(range(size, (i) => `id${i}`));
      // Two new ids in the place of one old one would be a conflict, so only one side adds.
      const [[mine], [theirs]] = [reorder(base, a, iAdd && "m"), reorder(base, b, !iAdd && "t")];
      const [old, own, other] = [base, mine, theirs].map((order) => new Set(order));
      const expected = [...new Set([...own, ...other])]
        .filter((id) => !old.has(id) || own.has(id) && other.has(id));
      assertEquals(merge(base, mine, theirs).toArray().sort(), expected.sort());
    });
    check(property, 300);
  });

  it("records with ids end as they would in a map, also as copies", () => {
    const change = (base, edits, field) =>
      edits.reduce((list, [how, at, to], i) => {
        const added = { id: `${field}${i}`, x: to % 3, y: to % 2 };
        if (how === 0 || list.size === 0) return list.splice(at % (list.size + 1), 0, [added]);
        const record = list.get(at %= list.size);
        if (how === 1) return list.splice(at, 1);
        if (how === 2) return list.set(at, added);
        if (how === 3) return list.splice(at, 1).splice(to % list.size, 0, [record]);
        return list.set(at, { ...record, [field]: to });
      }, base);
    const byId = (list) => IdMap.from(list.map((record) => [record.id, record]));
    const sides = fc.oneof(edits(4), edits(120));
    const property = fc.property(size, sides, sides, fc.boolean(), (size, a, b, isCopied) => {
      const base = Vector.from(range(size, (id) => ({ id, x: 0, y: 0 })));
      const lists = [base, change(base, a, "x"), change(base, b, "y")]
        .map((list) => isCopied ? Vector.from(structuredClone([...list])) : list);
      const [merged, expected] = [merge(...lists), merge(...lists.map(byId))];
      assert(merged.size === expected.size && byId(merged).equals(expected));
    });
    check(property, 200);
  });

  it("an insert stays between its neighbours, however much the other side reordered", () => {
    check(fc.property(edits(150), fc.nat(1998), (moves, at) => {
      const base = Vector.from(range(2000, (i) => `id${i}`));
      const [theirs, touched] = reorder(base, moves, "t");
      const merged = merge(base, base.splice(at + 1, 0, ["new"]), theirs).toArray();
      assertEquals(merged.filter((id) => id !== "new"), theirs.toArray());
      const around = range(6, (i) => `id${at - 2 + i}`);
      if (around.some((id) => touched.has(id))) return;
      const [left, own, right] = [around[2], "new", around[3]].map((id) => merged.indexOf(id));
      assert(left < own && own < right);
    }));
  });

  it("writes in place to a grid merge cell by cell", () => {
    const cells = fc.array(fc.nat(2), { minLength: 90, maxLength: 90 });
    const paint = (grid, edits) => edits.reduce((g, [n, at]) => g.set(at % 20, n % 3), grid);
    const property = fc.property(cells, edits(), edits(), (cells, a, b) => {
      const base = Vector.from(cells, { layout: u8 });
      const [mine, theirs] = [paint(base, a), paint(base, b)];
      const expected = cells.map((old, i) => (theirs.get(i) === old ? mine : theirs).get(i));
      assertEquals(merge(base, mine, theirs).toArray(), expected);
    });
    check(property, 300);
  });

  it("edits to different parts of a text are all made", () => {
    const words = ["the ", "then ", "a ", "at ", "that ", "hat "];
    const part = fc.array(fc.constantFrom(...words), { maxLength: 8 }).map((all) => all.join(""));
    const [left, middle, right] = [part, "0123456789 ".repeat(8), part];
    const property = fc.property(left, left, right, right, (a, a2, b, b2) => {
      const texts = [a + middle + b, a2 + middle + b, a + middle + b2];
      assertEquals(
        [...merge(...texts.map((text) => Vector.from(text)))].join(""),
        a2 + middle + b2,
      );
    });
    check(property, 200);
  });
});
