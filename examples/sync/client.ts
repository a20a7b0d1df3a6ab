import { History, IdMap } from "@firn/collections";
import { type Change, type Entry, writeChange } from "./messages.ts";
import { type Edit, editsBetween, type Shape, withEdits } from "./shapes.ts";

/**
 * One user's copy of the document. Edit, undo and redo through `history`, online or not. It shows
 * the server's shapes, with this user's unacknowledged changes on top.
 *
 * A `"sync"` event follows each message from the server.
 */
export class Client extends EventTarget {
  readonly history = new History({ shapes: IdMap.empty<Shape>() }, { limit: 1000 });
  readonly #id: string;
  /** The shapes after the first `#version` entries of the server's log. */
  #confirmed = this.history.present.shapes;
  #version = 0;
  /** The changes that the server has yet to acknowledge, oldest first. */
  readonly #pending: Change[] = [];
  #nextNumber = 1;
  #socket: WebSocket | undefined;
  #hasJoined = false;

  /** No other client, past or present, may have the same `id`. */
  constructor(id: string = crypto.randomUUID()) {
    super();
    this.#id = id;
    this.history.subscribe((present, previous, { cause }) => {
      if (cause !== "outside") this.#submit(editsBetween(previous.shapes, present.shapes));
    });
  }

  /** How many entries of the server's log have arrived. */
  get version(): number {
    return this.#version;
  }

  /** Whether the server has acknowledged every change made here. */
  get isAcknowledged(): boolean {
    return this.#pending.length === 0;
  }

  /** Goes online through a new socket. When that closes, call this again with another. */
  connect(socket: WebSocket): void {
    this.disconnect();
    this.#socket = socket;
    socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    socket.onopen = () => {
      socket.send(JSON.stringify({ client: this.#id, version: this.#version }));
      for (const change of this.#pending) socket.send(writeChange(change));
      this.#hasJoined = true;
    };
  }

  disconnect(): void {
    if (this.#socket === undefined) return;
    this.#socket.onopen = this.#socket.onmessage = null;
    this.#socket.close();
    this.#socket = undefined;
    this.#hasJoined = false;
  }

  #submit(edits: Edit[]): void {
    if (edits.length === 0) return;
    const change = { number: this.#nextNumber, edits };
    let text: string;
    try {
      text = writeChange(change);
    } catch (error) {
      // A change that the server refuses would block all later ones. So it is taken back, and the
      // call that made it throws.
      this.#show();
      throw error;
    }
    this.#nextNumber++;
    this.#pending.push(change);
    if (this.#hasJoined && this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(text);
  }

  #receive(entries: Entry[]): void {
    this.#confirmed = withEdits(this.#confirmed, entries.flatMap(({ edits }) => edits));
    this.#version += entries.length;
    const ownCount = entries.filter(({ client }) => client === this.#id).length;
    this.#pending.splice(0, ownCount);
    if (ownCount < entries.length) this.#show();
    this.dispatchEvent(new Event("sync"));
  }

  /** Brings the present up to date as an outside change, which makes no step and is not sent. */
  #show(): void {
    const shapes = withEdits(this.#confirmed, this.#pending.flatMap(({ edits }) => edits));
    this.history.push({ ...this.history.present, shapes }, { undoable: false });
  }
}
