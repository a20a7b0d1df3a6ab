import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Client } from "../../examples/sync/client.ts";
import { MAX_MESSAGE_LENGTH } from "../../examples/sync/messages.ts";
import { REFUSED } from "../../examples/sync/room.ts";
import { serve } from "../../examples/sync/server.ts";
import { seeded } from "../support/random.ts";
import { Users } from "./sync_model.ts";
import { change, shapesOf } from "./writers.ts";

const onDeno = "Deno" in globalThis ? it : it.skip;

function next(target, type) {
  return new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));
}

async function until(client, isDone) {
  while (!isDone()) await next(client, "sync");
}

/** Runs a test with a server and a way to open sockets to it, and then closes them all. */
async function withServer(test) {
  const server = serve();
  const sockets = [];
  try {
    await test(() => {
      const socket = new WebSocket(server.url);
      sockets.push([socket, next(socket, "close")]);
      return socket;
    }, server.url);
  } finally {
    for (const [socket] of sockets) socket.close();
    await Promise.all(sockets.map(([, closed]) => closed));
    await server.shutdown();
  }
}

async function openAndSend(socket, ...messages) {
  await next(socket, "open");
  for (const message of messages) socket.send(message);
  return socket;
}

const JOIN = '{"client":"other","version":0}';

describe("The sync example's server", () => {
  for (const seed of [1, 2, 3]) {
    onDeno(
      `brings three random users to the model's document, seed ${seed}`,
      () =>
        withServer(async (open) => {
          const [random, users] = [seeded(seed), new Users()];
          const online = new Set();
          const connect = (client) => {
            client.connect(open());
            online.add(client);
            return next(client, "sync");
          };
          for (let turn = 0; turn < 300; turn++) {
            const [index, choice] = [random(3), random(20)];
            const client = users.clients[index];
            if (choice < 14) users.act(index, random);
            else if (choice === 14) {
              client.disconnect();
              online.delete(client);
            } else if (online.has(client)) await until(client, () => client.isAcknowledged);
            else await connect(client);
          }
          for (const client of users.clients) {
            if (!online.has(client)) await connect(client);
            await until(client, () => client.isAcknowledged);
          }
          const log = JSON.parse((await next(await openAndSend(open(), JOIN), "message")).data);
          for (const client of users.clients) {
            await until(client, () => client.version >= log.length);
          }
          users.check(log);
        }),
    );
  }

  onDeno(
    "refuses what is malformed or too long, and carries on",
    () =>
      withServer(async (open, url) => {
        assertMatch(url, /^ws:\/\/127\.0\.0\.1:/);
        const client = new Client();
        client.connect(open());
        const longest = '{"number":1,"edits":[["add","s",{"x":0}]]}'.padEnd(MAX_MESSAGE_LENGTH);
        for (
          const [message, expected] of [
            ["{", /JSON/],
            [new Uint8Array(4), /binary/],
            ['{"number":1,"edits":[["set","s",{"__proto__":{"x":1}}]]}', /Edit 0 is malformed/],
            [`${longest} `, /the limit is 1000000/],
          ]
        ) {
          const { code, reason } = await next(await openAndSend(open(), JOIN, message), "close");
          assertEquals(code, REFUSED);
          assertMatch(reason, expected);
        }
        const response = await fetch(url.replace("ws", "http"));
        assertEquals([response.status, await response.text()], [426, "Connect with a WebSocket"]);

        await openAndSend(open(), JOIN, longest);
        await until(client, () => client.version === 1);
        change(client, "s", { y: 1 });
        await until(client, () => client.isAcknowledged);
        assertEquals([client.version, shapesOf(client)], [2, { s: { x: 0, y: 1 } }]);
      }),
  );
});
