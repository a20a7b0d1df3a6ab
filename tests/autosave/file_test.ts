import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fs from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { History, merge } from "@firn/collections";
import { ConflictError, fileStorage } from "@firn/collections/autosave";
import { DecodeError, encode } from "@firn/collections/codec";
import { assertSameHistory, inFolder, reopen, start } from "./support.ts";

const open = (path, state = 0, options = {}) =>
  start(state, { storage: fileStorage(path), ...options });
const stored = (path) => reopen(fs.readFileSync(path));
const onUnix = process.platform === "win32" ? it.skip : it;

describe("fileStorage", () => {
  it("keeps overlapping writes in order across compactions, and leaves nothing beside the file", () =>
    inFolder(async (folder) => {
      const path = join(folder, "plan.firn");
      const { history, saver } = await open(path, 0, { history: { limit: 3 } });
      for (let n = 1; n <= 120; n++) {
        await history.push(String(n % 10).repeat(2000));
        if (n % 8 === 0) await saver.flush();
      }
      await saver.close();
      assertSameHistory(await stored(path), history);
      assert(fs.statSync(path).size < 80_000);
      assertEquals(fs.readdirSync(folder), ["plan.firn"]);
    }));

  it("has a change in the file before the event loop turns", () =>
    inFolder(async (folder) => {
      const path = join(folder, "a");
      const { history, saver } = await open(path);
      await history.push(1);
      assertEquals((await stored(path)).present, 1);
      await history.push(2);
      assertEquals((await stored(path)).present, 2);
      await saver.close();
    }));

  it("opens an empty file, and one that `encode` wrote", () =>
    inFolder(async (folder) => {
      const path = join(folder, "a");
      for (const [bytes, first] of [["", 0], [encode(new History(7)), 7]]) {
        fs.writeFileSync(path, bytes);
        const { history, saver } = await open(path);
        history.push(8);
        await saver.close();
        assertEquals((await stored(path)).steps().map(({ state }) => state), [first, 8]);
      }
    }));

  it("leaves a foreign file alone, also one that takes the place of its own", () =>
    inFolder(async (folder) => {
      const path = join(folder, "notes.txt");
      const { history, saver } = await open(path);
      fs.writeFileSync(path, "Buy milk");
      history.push(1);
      await assertRejects(saver.flush, DecodeError, "not bytes from");
      await assertRejects(() => open(path), DecodeError, "not bytes from");
      assertEquals(fs.readFileSync(path, "utf8"), "Buy milk");
    }));

  it("starts over once a connection has emptied a file that does not load", () =>
    inFolder(async (folder) => {
      const path = join(folder, "a");
      fs.writeFileSync(path, "Buy milk");
      const connection = fileStorage(path).connect();
      await assertRejects(() => connection.replace(new Uint8Array()), ConflictError);
      assertEquals(new TextDecoder().decode(await connection.read()), "Buy milk");
      await connection.replace(new Uint8Array());
      await (await open(path, 7)).saver.close();
      assertEquals((await stored(path)).present, 7);
    }));

  it("tells another writer from a file that was touched or deleted", () =>
    inFolder(async (folder) => {
      const path = join(folder, "a");
      const a = await open(path, { a: 0, b: 0 });
      for (const disturb of [() => fs.utimesSync(path, 1, 1), () => fs.rmSync(path)]) {
        disturb();
        a.history.edit((doc) => doc.a++);
        await a.saver.flush();
        assertSameHistory(await stored(path), a.history);
      }
      const b = await open(path);
      b.history.edit((doc) => doc.b++);
      await b.saver.flush();
      a.history.edit((doc) => doc.a++);
      await assertRejects(a.saver.flush, ConflictError);
      await a.saver.reconcile(merge);
      assertEquals((await stored(path)).present, { a: 3, b: 1 });
    }));

  onUnix("takes a path as nothing but a path", () =>
    inFolder(async (folder) => {
      const names = ["a b#c?d%20.firn", "$(x); *[a] `y`", "~", "-", "file:x", "é\n😀"];
      for (const name of names) await (await open(join(folder, name))).saver.close();
      assertEquals(fs.readdirSync(folder).sort(), names.sort());
      await assertRejects(() => open(`file://${folder}/a`), Error, "its folder does not exist");
      for (const path of ["", "a\0", 1, new URL("file:///a")]) {
        assertThrows(() => fileStorage(path), TypeError, "as a path");
      }
    }));

  it("says what is wrong with a folder, or a missing one", () =>
    inFolder(async (folder) => {
      await assertRejects(() => open(folder), Error, "not a regular file");
      await assertRejects(() => open(join(folder, "no", "a")), Error, "its folder does not exist");
      assertEquals(fs.readdirSync(folder), []);
    }));

  onUnix("takes a name of 250 bytes, and says why not of 251", () =>
    inFolder(async (folder) => {
      const [longest, tooLong] = ["é".repeat(125), "é".repeat(125) + "a"];
      await (await open(join(folder, longest))).saver.close();
      for (const name of [tooLong, "a".repeat(256)]) {
        await assertRejects(() => open(join(folder, name)), Error, 'too long, with the ".lock"');
      }
      assertEquals(fs.readdirSync(folder), [longest]);
    }));

  onUnix("keeps a link and the permissions of the file", () =>
    inFolder(async (folder) => {
      const [link, path] = [join(folder, "link"), join(folder, "a")];
      fs.symlinkSync("a", link);
      await open(link, 1);
      fs.chmodSync(path, 0o660);
      await open(link, "", { version: 2, migrate: String });
      assert(fs.lstatSync(link).isSymbolicLink());
      assertEquals(fs.statSync(path).mode & 0o777, 0o660);
    }));

  it("waits for a claim on the lock, but not for an old one", () =>
    inFolder(async (folder) => {
      const path = join(folder, "a");
      const { history, saver } = await open(path);
      const claim = join(`${path}.lock`, "elsewhere-1-0.claim");
      fs.mkdirSync(`${path}.lock`);
      fs.writeFileSync(claim, "");
      history.push(1);
      await new Promise((resolve) => setTimeout(resolve, 50));
      assertEquals((await stored(path)).present, 0);
      fs.utimesSync(claim, 1, 1);
      await saver.close();
      assertEquals([(await stored(path)).present, fs.readdirSync(folder)], [1, ["a"]]);
    }));
});
