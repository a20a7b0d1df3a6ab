/** An undo tree written the obvious way: mutable nodes with parents, copied whole to fork. */
export class Model {
  constructor(state, options) {
    this.options = { limit: Infinity, keepBranches: false, ...options };
    /** Each node is `{ id, parent, x, label, next }`, where `next` is the id that redo goes to. */
    this.nodes = new Map([[0, { id: 0, x: state.x }]]);
    Object.assign(this, { at: 0, nextId: 1, ...state, gestures: [], group: undefined });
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

  push({ x, view }, { group, label }) {
    const isStep = x !== this.x && this.gestures.length === 0;
    Object.assign(this, { x, view });
    if (!isStep) return;
    const parent = this.nodes.get(this.node.parent);
    if (group === undefined || group !== this.group) this.#add(label), this.group = group;
    else if (parent?.x !== x) this.node.x = x;
    else this.#remove(this.at), this.at = parent.id, parent.next = this.group = undefined;
  }

  undo() {
    this.#move((committed) => committed.line()[committed.position - 1]?.id);
  }

  redo() {
    this.#move((committed) => committed.node.next);
  }

  goTo(id) {
    if (id !== this.at || this.gestures.length > 0) this.#move(() => id);
  }

  endGroup() {
    this.group = undefined;
  }

  begin({ label }) {
    this.gestures.push({ id: this.gestures[0]?.id ?? this.nextId++, x: this.x, label });
  }

  commit() {
    const gesture = this.gestures.pop();
    if (gesture === undefined || this.gestures.length > 0) return;
    if (gesture.x !== this.x) this.#add(gesture.label, gesture.id);
    this.group = undefined;
  }

  cancel() {
    this.x = this.gestures.pop()?.x ?? this.x;
  }

  shift(amount) {
    for (const holder of [this, ...this.nodes.values(), ...this.gestures]) holder.x += amount;
  }

  clear() {
    if (this.nodes.size === 1 && this.gestures.length === 0) return;
    this.at = this.nextId++;
    this.nodes = new Map([[this.at, { id: this.at, x: this.x }]]);
    this.gestures = [];
    this.group = undefined;
  }

  /** A fork with every gesture committed. */
  committed() {
    const copy = this.fork();
    while (copy.gestures.length > 0) copy.commit();
    return copy;
  }

  #move(choose) {
    const committed = this.committed();
    const id = choose(committed);
    if (id === undefined) return;
    Object.assign(this, committed, { at: id, x: committed.nodes.get(id).x, group: undefined });
    for (let node = this.node; this.nodes.has(node.parent); node = this.nodes.get(node.parent)) {
      this.nodes.get(node.parent).next = node.id;
    }
  }

  #add(label, id = this.nextId++) {
    const parent = this.node;
    if (!this.options.keepBranches && parent.next !== undefined) this.#remove(parent.next);
    this.at = parent.next = id;
    this.nodes.set(this.at, { id: this.at, parent: parent.id, x: this.x, label });
    if (this.position <= this.options.limit) return;
    const [oldest, second] = this.line();
    second.parent = undefined;
    this.#remove(oldest.id);
  }

  #remove(id) {
    this.nodes.delete(id);
    for (const node of this.nodes.values()) if (node.parent === id) this.#remove(node.id);
  }
}
