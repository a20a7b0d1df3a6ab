/** Random changes to a history whose state has every kind of value. */

import {
  Arena,
  Chunked,
  f32,
  f64,
  IdMap,
  RampTable,
  SecondaryMap,
  Slab,
  SlotMap,
  SortedMap,
  SortedSet,
  struct,
  u8,
  Vector,
} from "@firn/collections";

const point = struct({ x: f32, on: u8 });

export function initialState() {
  return {
    title: "t".repeat(70),
    view: 0,
    selection: 0,
    record: { a: 1 },
    list: [{ n: 0 }],
    ids: IdMap.empty(),
    layers: Vector.from([{ items: Vector.from([1, 2]) }]),
    numbers: Vector.from(new Float64Array(150), { layout: f64 }),
    points: Vector.from([{ x: 1, on: 0 }], { layout: point }),
    slots: SlotMap.empty(),
    arena: Arena.empty(),
    slab: Slab.empty({ layout: f64 }),
    secondary: SecondaryMap.empty(),
    sorted: SortedMap.empty(),
    set: SortedSet.empty(),
    rows: RampTable.from([[1, 2], [3]], { layout: u8 }),
    chunks: Chunked.fromSizes([1, 2], Vector.from([1, 2, 3])),
  };
}

const ODD = [-0, NaN, Infinity, undefined, null, 5n, "\ud800", true, [, 1], []];

/** `below(n)` gives a random whole number under `n`. */
export function changeState(state, below) {
  const pick = (items) => items[below(items.length)];
  // A merge takes two dates for one only if they are one object.
  const odd = () => below(2) ? pick(ODD) : new Date(below(99));
  const value = () => pick([below(9), odd(), { n: below(9), deep: { odd: odd() } }]);
  const id = () => pick([below(6), `id${below(6)}`]);
  const keyed = (map, next = value) => {
    const key = pick([...map.keys()]);
    if (key === undefined || below(5) < 2) return map.edit((copy) => copy.insert(next()));
    return below(20) === 0 ? map.clear() : below(2) ? map.delete(key) : map.set(key, next());
  };
  const byId = (map) => below(3) ? map.set(id(), value()) : map.delete(id());
  const spliced = (vector, next, most = 3) => {
    const start = below(vector.size + 1);
    const count = below(Math.min(most, vector.size - start + 1));
    return vector.splice(start, count, Array.from({ length: below(most) }, next));
  };
  const changes = {
    title: (text) =>
      text.slice(0, below(99)) + pick(["😀", "x".repeat(70)]) + text.slice(below(99)),
    view: () => below(4),
    selection: () => below(4),
    record(record) {
      const entries = Object.entries(record).filter(() => below(5));
      entries.splice(below(3), 0, [pick(["a", "b", "7", "3", "constructor"]), value()]);
      return Object.fromEntries(entries);
    },
    list: (list) => below(3) ? list.toSpliced(below(4), below(2), value()) : list.toReversed(),
    ids(map) {
      if (below(8)) return byId(map);
      // Enough dead ids for a new index, or for the gaps to be closed.
      return map.edit((copy) => {
        for (let i = pick([100, 1200]); i > 0; i--) (copy.set(`x${i}`, 0), copy.delete(`x${i}`));
        copy.set(id(), 1);
      });
    },
    layers: (layers) =>
      pick([
        () => layers.push({ items: Vector.from([value()]) }),
        () => layers.reverse(),
        () => layers.update(below(layers.size), ({ items }) => ({ items: spliced(items, value) })),
      ])(),
    numbers: (numbers) => spliced(numbers, () => pick([-0, NaN, below(9)]), pick([3, 140])),
    points: (points) => spliced(points, () => ({ x: below(9) / 10, on: below(2) }), pick([3, 40])),
    slots: keyed,
    arena: keyed,
    slab: (slab) => keyed(slab, () => below(9)),
    secondary: (map) => below(3) ? map.set(pick([...state.slots.keys(), 3]), value()) : map.clear(),
    sorted: byId,
    set: (set) => below(2) ? set.add(id()) : set.delete(id()),
    rows: (rows) => spliced(rows, () => [below(9), below(9)].slice(below(3))),
    chunks: (chunks) => Chunked.fromOffsets(chunks.offsets(), chunks.data().set(0, below(9))),
  };
  const name = pick(Object.keys(changes).concat("view", "selection", "ids", "slots"));
  return { ...state, [name]: changes[name](state[name]) };
}

export function randomOptions(below) {
  let time = 0;
  const options = {
    limit: [0, 1, 4, 40][below(4)],
    keepBranches: true,
    untracked: ["view"],
    restored: ["selection"],
    groupWithin: 2,
    clock: () => time += below(4),
  };
  const chosen = Object.fromEntries(Object.entries(options).filter(() => below(2)));
  return "groupWithin" in chosen ? { ...chosen, clock: options.clock } : chosen;
}

/** Makes one random change. `kept` collects timelines to reset to. */
export function changeHistory(history, below, kept = []) {
  const pick = (items) => items[below(items.length)];
  const next = () => changeState(history.present, below);
  const details = () => pick([undefined, { label: `L${below(3)}` }, { meta: { at: [below(3)] } }]);
  const steps = () => [...history.steps(), ...history.branches().flatMap(({ steps }) => steps)];
  const edit = () => history.push(next(), details());
  const outside = () => history.push(next(), { undoable: false });
  const rare = [
    history.clear,
    history.clearRedo,
    history.endGroup,
    () => history.reset(next()),
    () => kept.push(history.timeline),
    () => kept.push(history.timeline),
    () => history.reset(pick(kept) ?? next()),
    () => history.rebase((state) => ({ ...state, sorted: state.sorted.set(1, "rebased") })),
    () => history.migrate((state) => ({ ...state, title: state.title.toUpperCase() })),
  ];
  pick([
    ...[edit, edit, edit, edit, edit, edit, outside, outside],
    ...[history.undo, history.undo, history.undo, history.redo, history.redo],
    () => history.push(next(), { group: "typing" }),
    () => history.push(next(), { group: "typing" }),
    () => history.goTo(pick(steps()).id),
    () => history.canUndo && history.revert(history.steps()[1 + below(history.undoCount)].id),
    () => history.begin(details()),
    history.commit,
    history.cancel,
    () => pick(rare)(),
  ])();
}
