/**
 * An undo tree written the obvious way: mutable nodes with parents, copied whole to fork. A state is
 * a record of numbers, in which `view` is untracked, and every step keeps both of its ends.
 */
export class Model {
  constructor(state, options) {
    this.options = { limit: Infinity, keepBranches: false, restored: [], ...options };
    /** Each is `{ id, parent, before, after, label, next }`, where redo goes to the id `next`. */
    this.nodes = new Map([[0, { id: 0, after: state }]]);
    Object.assign(this, { at: 0, nextId: 1, present: state, gestures: [], group: undefined });
    /** In a gesture, the present as its own edits last left it. */
    this.lastOwn = state;
  }

  fork() {
    return Object.assign(new Model({}), structuredClone(this));
  }

  get node() {
    return this.nodes.get(this.at);
  }

  line() {
    const line = [this.node];
    while (this.nodes.has(line[0].parent)) line.unshift(this.nodes.get(line[0].parent));
    while (line.at(-1).next !== undefined) line.push(this.nodes.get(line.at(-1).next));
    return line;
  }

  get position() {
    return this.line().indexOf(this.node);
  }

  push(fields, { group, label }) {
    const [before, after] = [this.present, { ...this.present, ...fields }];
    if (Object.keys(after).every((name) => after[name] === before[name])) return;
    this.#catchUp();
    this.present = this.lastOwn = after;
    if (this.gestures.length > 0 || !this.#differ(before, after)) return;
    if (group === undefined || group !== this.group) {
      this.#add(before, label);
      this.group = group;
      return;
    }
    const { node } = this;
    const parent = this.nodes.get(node.parent);
    Object.assign(node, { before: this.#replay(node.after, node.before, before), after });
    if (parent === undefined || this.#differ(node.before, after)) return;
    this.#remove(this.at);
    this.at = parent.id;
    parent.next = this.group = undefined;
  }

  outside(fields) {
    this.present = { ...this.present, ...fields };
    this.hasSeenOutside = true;
  }

  undo() {
    if (this.committed().position === 0) return;
    this.#commitAll();
    while (this.position > 0) {
      const { node } = this;
      if (this.#isLeft(node.after, node.before)) return this.#back();
      this.at = node.parent;
      this.#drop(node);
    }
  }

  redo() {
    if (this.committed().node.next === undefined) return;
    this.#commitAll();
    while (this.node.next !== undefined) {
      const next = this.nodes.get(this.node.next);
      if (this.#isLeft(next.before, next.after)) return this.#forward(next);
      this.#drop(next);
    }
  }

  goTo(id) {
    if (id === this.at && this.gestures.length === 0) return;
    this.#commitAll();
    const route = [this.nodes.get(id)];
    while (this.nodes.has(route[0].parent)) route.unshift(this.nodes.get(route[0].parent));
    while (!route.includes(this.node)) this.#back();
    for (const node of route.slice(route.indexOf(this.node) + 1)) this.#forward(node);
  }

  revert({ before, after }, { label }) {
    if (!this.#isLeft(after, before)) return;
    const undone = this.#replay(after, before, this.present);
    this.endGroup();
    this.push(Object.fromEntries(this.#tracked.map((name) => [name, undone[name]])), { label });
  }

  endGroup() {
    this.group = undefined;
  }

  begin({ label }) {
    this.#catchUp();
    this.gestures.push({ id: this.gestures[0]?.id ?? this.nextId++, start: this.present, label });
  }

  commit() {
    this.#catchUp();
    const gesture = this.gestures.pop();
    if (gesture === undefined || this.gestures.length > 0) return;
    const { start, label, id } = gesture;
    if (this.#differ(start, this.present)) this.#add(start, label, id);
    this.group = undefined;
  }

  cancel() {
    this.#catchUp();
    const start = this.gestures.pop()?.start ?? this.present;
    this.present = this.lastOwn = { ...start, view: this.present.view };
  }

  /** Adds 1 to `x` in every state. */
  shift(dropsEmptySteps) {
    for (const holder of [this, ...this.nodes.values(), ...this.gestures]) {
      for (const name of ["present", "lastOwn", "before", "after", "start"]) {
        holder[name] &&= { ...holder[name], x: holder[name].x + 1 };
      }
    }
    this.#catchUp();
    for (const node of dropsEmptySteps ? [...this.nodes.values()] : []) {
      if (!this.nodes.has(node.parent) || this.#differ(node.before, node.after)) continue;
      if (node === this.node) [this.at, this.group] = [node.parent, undefined];
      this.#drop(node);
    }
  }

  clearRedo() {
    if (this.node.next !== undefined) this.#remove(this.node.next);
    this.node.next = undefined;
  }

  clear() {
    if (this.nodes.size === 1 && this.gestures.length === 0) return;
    this.at = this.nextId++;
    this.nodes = new Map([[this.at, { id: this.at, after: this.present }]]);
    this.gestures = [];
    this.group = undefined;
  }

  /** A fork with every gesture committed. */
  committed() {
    const copy = this.fork();
    while (copy.gestures.length > 0) copy.commit();
    return copy;
  }

  get #tracked() {
    return ["x", "y", "pick"].filter((name) => !this.options.restored.includes(name));
  }

  #differ(a, b) {
    return this.#tracked.some((name) => a[name] !== b[name]);
  }

  /** A field goes back only if it still has the value that the step gave it. */
  #replay(from, to, present, restored = this.options.restored) {
    const next = { ...present };
    for (const name of ["x", "y", "pick"]) {
      if (present[name] === from[name] || restored.includes(name)) next[name] = to[name];
    }
    return next;
  }

  #isLeft(from, to) {
    return this.#differ(this.#replay(from, to, this.present), this.present);
  }

  /** The present, as the end of a step that had `old` there. */
  #endInsteadOf(old) {
    return { ...this.present, ...(this.options.restored.length > 0 && { pick: old.pick }) };
  }

  #back() {
    const { node } = this;
    const before = this.#replay(node.after, node.before, this.present);
    Object.assign(node, { before, after: this.#endInsteadOf(node.after) });
    Object.assign(this, { present: before, at: node.parent });
  }

  #forward(node) {
    const after = this.#replay(node.before, node.after, this.present);
    Object.assign(node, { before: this.#endInsteadOf(node.before), after });
    this.node.next = node.id;
    Object.assign(this, { present: after, at: node.id });
  }

  #catchUp() {
    for (const gesture of this.gestures) {
      gesture.start = this.#replay(this.lastOwn, gesture.start, this.present, []);
    }
    this.lastOwn = this.present;
  }

  #commitAll() {
    while (this.gestures.length > 0) this.commit();
    this.group = undefined;
  }

  #add(before, label, id = this.nextId++) {
    const parent = this.node;
    if (!this.options.keepBranches && parent.next !== undefined) this.#remove(parent.next);
    this.at = parent.next = id;
    this.nodes.set(id, { id, parent: parent.id, before, after: this.present, label });
    if (this.position <= this.options.limit) return;
    const [oldest, second] = this.line();
    second.parent = undefined;
    this.#remove(oldest.id);
  }

  /** Removes one node, and gives its children to its parent. */
  #drop({ id, parent, next }) {
    this.nodes.delete(id);
    if (this.nodes.get(parent).next === id) this.nodes.get(parent).next = next;
    for (const node of this.nodes.values()) if (node.parent === id) node.parent = parent;
  }

  #remove(id) {
    this.nodes.delete(id);
    for (const node of this.nodes.values()) if (node.parent === id) this.#remove(node.id);
  }
}
