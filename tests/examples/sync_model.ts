/** Three random users of the sync example, and the model that says what they must end with. */
import { assertEquals } from "@std/assert";
import { Client } from "../../examples/sync/client.ts";
import { range } from "../support/random.ts";
import { act, shapesOf } from "./writers.ts";

export class Users {
  clients = range(3, (index) => new Client(String(index)));
  /** For each client, the writes of each change that it made. */
  made = range(3, () => []);
  #unique = 0;

  act(index, random) {
    const writes = act(this.clients[index], random, ++this.#unique);
    if (writes.length > 0) this.made[index].push(writes);
  }

  /**
   * No edit is lost if the log has each client's changes once each and in order, and everyone has
   * what those changes give in the log's order. Only that order is taken from the server.
   */
  check(log) {
    this.made.forEach((changes, index) => {
      const numbers = log.filter(({ client }) => client === String(index)).map((e) => e.number);
      assertEquals(numbers, range(changes.length, (i) => i + 1));
    });
    const model = new Map();
    for (const { client, number } of log) {
      for (const { id, shape, name, value } of this.made[client][number - 1]) {
        if (name === undefined) {
          if (shape === undefined) model.delete(id);
          else if (!model.has(id)) model.set(id, new Map(Object.entries(shape)));
        } else if (value === undefined) model.get(id)?.delete(name);
        else model.get(id)?.set(name, value);
      }
    }
    const expected = [...model].map(([id, fields]) => [id, Object.fromEntries(fields)]);
    for (const client of this.clients) {
      assertEquals([client.isAcknowledged, shapesOf(client)], [true, Object.fromEntries(expected)]);
    }
  }
}
