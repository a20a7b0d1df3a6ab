import { assert, assertEquals, assertMatch, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { Client } from "../../examples/sync/client.ts";
import { MAX_MESSAGE_LENGTH } from "../../examples/sync/messages.ts";
import { REFUSED, Room } from "../../examples/sync/room.ts";
import { check, range, seeded } from "../support/random.ts";
import { Users } from "./sync_model.ts";
import { change, remove, shapesOf } from "./writers.ts";

/** One end of a connection. What it sends waits until the test delivers it. */
class Socket {
  readyState = WebSocket.OPEN;
  outbox = [];

  send(text) {
    this.outbox.push(text);
  }

  close(code, reason) {
    Object.assign(this, { readyState: WebSocket.CLOSED, code, reason });
  }
}

class Network {
  room = new Room();
  sockets = [];

  /** A connection's two ends. */
  open() {
    const [near, far] = [new Socket(), new Socket()];
    [near.peer, far.peer] = [far, near];
    this.sockets.push(near, far);
    this.room.accept(far);
    return [near, far];
  }

  connect(client) {
    const [near] = this.open();
    client.connect(near);
    near.onopen();
    return near;
  }

  /** Clients that have joined, each with its `socket`. */
  join(...ids) {
    const clients = ids.map((id) => new Client(id));
    for (const client of clients) client.socket = this.connect(client);
    this.flush();
    return clients;
  }

  get busy() {
    return this.sockets.filter(({ outbox }) => outbox.length > 0);
  }

  deliver(socket) {
    const data = socket.outbox.shift();
    socket.peer.onmessage?.({ data });
  }

  flush() {
    while (this.busy.length > 0) this.deliver(this.busy[0]);
  }

  log() {
    const [, far] = this.open();
    far.onmessage({ data: '{"client":"reader","version":0}' });
    far.close();
    return JSON.parse(far.outbox.shift());
  }
}

function playRandomly(seed, network = new Network()) {
  const [random, users] = [seeded(seed), new Users()];
  const sockets = users.clients.map((client) => network.connect(client));
  for (let turn = 0; turn < 500; turn++) {
    const [index, choice, { busy }] = [random(3), random(40), network];
    if (choice < 12) users.act(index, random);
    else if (choice === 12) {
      // Some of what was on its way is lost. The rest may arrive after the client is back.
      users.clients[index].disconnect();
      sockets[index].outbox.length = random(sockets[index].outbox.length + 1);
      sockets[index].peer.close();
    } else if (choice === 13) {
      sockets[index].peer.close();
      sockets[index] = network.connect(users.clients[index]);
    } else if (busy.length > 0) network.deliver(busy[random(busy.length)]);
  }
  for (const client of users.clients) network.connect(client);
  network.flush();
  users.check(network.log());
}

describe("The sync example", () => {
  it("brings three random users to the model's document", () => {
    check(fc.property(fc.nat(), (seed) => playRandomly(seed)), 60);
  });

  it("has a model that notices edits which are acknowledged and dropped", () => {
    const network = new Network();
    network.deliver = (socket) => {
      const data = socket.outbox.shift().replace(/"edits":\[\["set",[^\]]*\]\]/, '"edits":[]');
      socket.peer.onmessage?.({ data });
    };
    assertEquals(assertThrows(() => playRandomly(1, network)).name, "AssertionError");
  });

  it("sends only the fields that changed, whatever the size of the document", () => {
    const network = new Network();
    const [a, b] = network.join("a", "b");
    a.history.edit((doc) => {
      for (const z of range(5000)) doc.shapes.set(`s${z}`, { x: 0, z, text: "long ".repeat(20) });
    });
    network.flush();
    b.disconnect();
    change(a, "s7", { x: 5 });
    a.history.undo();
    a.history.edit((doc) => doc.shapes.set("s8", { x: 0, z: 8.5 }));
    remove(a, "s9");
    change(a, "s7", { x: 0 });
    const sent = [
      '{"number":2,"edits":[["set","s7",{"x":5}]]}',
      '{"number":3,"edits":[["set","s7",{"x":0}]]}',
      '{"number":4,"edits":[["set","s8",{"z":8.5,"text":null}]]}',
      '{"number":5,"edits":[["delete","s9"]]}',
    ];
    assertEquals(a.socket.outbox, sent);
    network.flush();

    const [before, socket] = [b.history.present.shapes, network.connect(b)];
    network.deliver(socket);
    assertEquals(socket.peer.outbox, [`[${sent.map((text) => `{"client":"a",${text.slice(1)}`)}]`]);
    network.flush();
    assertEquals(shapesOf(b), shapesOf(a));
    assertStrictEquals(b.history.present.shapes.get("s6"), before.get("s6"));
  });

  it("undoes only a user's own work", () => {
    const network = new Network();
    const [a, b] = network.join("a", "b");
    change(a, "s", { x: 0, color: "red" });
    network.flush();
    change(a, "s", { x: 1 });
    change(b, "s", { color: "blue" });
    network.flush();
    a.history.undo();
    network.flush();
    assertEquals(shapesOf(b), { s: { x: 0, color: "blue" } });
    assertEquals([b.history.undo(), b.history.undo()], [true, false]);
    network.flush();
    assertEquals(shapesOf(a), { s: { x: 0, color: "red" } });
  });

  it("does not apply a resent change twice", () => {
    const network = new Network();
    const [a, b] = network.join("a", "b");
    change(a, "s", { x: 0 });
    change(a, "s", { x: 1 });
    a.disconnect();
    network.flush();
    change(b, "s", { x: 2 });
    network.flush();
    assertEquals([a.isAcknowledged, network.connect(a).outbox.length], [false, 3]);
    network.flush();
    assertEquals([a.isAcknowledged, network.log().length], [true, 3]);
    assertEquals([shapesOf(a), shapesOf(b)], [{ s: { x: 2 } }, { s: { x: 2 } }]);
  });

  it("treats __proto__ as any other name", () => {
    const network = new Network();
    const [a, b] = network.join("__proto__", "b");
    change(a, "__proto__", { x: 0 });
    change(a, "__proto__", { ["__proto__"]: "text" });
    network.flush();
    const entries = () => Object.entries(b.history.present.shapes.get("__proto__"));
    assertEquals(entries(), [["x", 0], ["__proto__", "text"]]);
    a.history.undo();
    network.flush();
    assertEquals(entries(), [["x", 0]]);
    assertStrictEquals(Object.getPrototypeOf(shapesOf(b)["__proto__"]), Object.prototype);
  });

  it("takes back an edit that the server would refuse, and goes on", () => {
    const network = new Network();
    const [a, b] = network.join("a", "b");
    change(a, "s", { x: 0 });
    assertThrows(() => change(a, "s", { x: NaN }), TypeError, "finite numbers");
    assertThrows(() => change(a, "s", { x: "x".repeat(MAX_MESSAGE_LENGTH) }), RangeError, "limit");
    assertEquals(shapesOf(a), { s: { x: 0 } });
    change(a, "s", { y: 1 });
    network.flush();
    assertEquals(shapesOf(b), { s: { x: 0, y: 1 } });
  });

  const JOIN = '{"client":"c","version":0}';
  const withEdit = (edit) => `{"number":1,"edits":[["delete","s"],${edit}]}`;
  const refusals = {
    "a change before joining": [[withEdit('["delete","t"]')], /client id/],
    "a negative version": [['{"client":"c","version":-1}'], /a version/],
    "a version from the future": [['{"client":"c","version":9}'], /version 9: the latest is 1/],
    "binary data": [[JOIN, new ArrayBuffer(4)], /binary/],
    "text that is not JSON": [[JOIN, "{"], /JSON/],
    "null": [[JOIN, "null"], /array of edits/],
    "a gap in the numbers": [[JOIN, '{"number":2,"edits":[]}'], /change 1, not 2/],
    "a long message": [[JOIN, " ".repeat(1_000_001)], /1000001 characters: the limit is 1000000/],
    ...Object.fromEntries(
      Object.entries({
        "an unknown edit": '["move","s",{}]',
        "a long id": `["delete","${"s".repeat(101)}"]`,
        "a surplus member": '["delete","s",{}]',
        "an array of fields": '["set","s",[]]',
        "null in a new shape": '["add","t",{"x":null}]',
        "an infinite number": '["set","s",{"x":1e999}]',
        "an object in __proto__": '["set","s",{"__proto__":{"x":1}}]',
        "deep nesting": `["set","s",{"x":${"[".repeat(1000)}${"]".repeat(1000)}}]`,
      }).map(([name, edit]) => [name, [[JOIN, withEdit(edit)], /Edit 1 is malformed/]]),
    ),
  };
  for (const [name, [messages, reason]] of Object.entries(refusals)) {
    it(`refuses ${name} whole, and carries on`, () => {
      const network = new Network();
      const [a, b] = network.join("a", "b");
      change(a, "s", { x: 0 });
      network.flush();
      const [near, far] = network.open();
      near.outbox.push(...messages, withEdit('["delete","t"]'));
      network.flush();
      assertEquals(far.code, REFUSED);
      assertMatch(far.reason, reason);
      assert(far.reason.length <= 123, "A WebSocket cannot close with a longer reason");
      change(a, "s", { y: 1 });
      network.flush();
      assertEquals([b.version, shapesOf(b)], [2, { s: { x: 0, y: 1 } }]);
    });
  }
});
