import { type Change, type Entry, type Join, readChange, readJoin } from "./messages.ts";

/** The code that a connection is closed with when its message is refused. The reason says why. */
export const REFUSED = 4000;

/** Puts the changes to one document in one order, and tells every client of each. */
export class Room {
  readonly #log: Entry[] = [];
  /** By client, the number of its last change in the log. */
  readonly #lastNumbers = new Map<string, number>();
  readonly #sockets = new Set<WebSocket>();

  accept(socket: WebSocket): void {
    let client: string | undefined;
    socket.onclose = () => this.#sockets.delete(socket);
    socket.onmessage = ({ data }) => {
      try {
        if (client === undefined) client = this.#join(socket, readJoin(data));
        else this.#append(client, readChange(data));
      } catch (error) {
        socket.onmessage = null;
        socket.close(REFUSED, (error as Error).message);
      }
    };
  }

  #join(socket: WebSocket, { client, version }: Join): string {
    if (version > this.#log.length) {
      throw new RangeError(`Cannot join at version ${version}: the latest is ${this.#log.length}`);
    }
    this.#sockets.add(socket);
    send(socket, JSON.stringify(this.#log.slice(version)));
    return client;
  }

  #append(client: string, change: Change): void {
    const next = (this.#lastNumbers.get(client) ?? 0) + 1;
    // The client lost its connection before it heard that this one had arrived.
    if (change.number < next) return;
    if (change.number > next) throw new RangeError(`Expected change ${next}, not ${change.number}`);
    const entry = { client, ...change };
    this.#log.push(entry);
    this.#lastNumbers.set(client, next);
    // The sender gets it too, as its acknowledgement.
    const text = JSON.stringify([entry]);
    for (const socket of this.#sockets) send(socket, text);
  }
}

function send(socket: WebSocket, text: string): void {
  if (socket.readyState === WebSocket.OPEN) socket.send(text);
}
