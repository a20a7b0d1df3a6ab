/** The two kinds of worker, the web's and Node's, behind one interface for each end. */

import { detectsExitByWebLock, webLocks, workerThreads } from "../shared/threads/this_thread.ts";
import { describe } from "../support/describe.ts";
import type { AliveMessage, ExitMessage } from "./messages.ts";

export interface Port {
  postMessage(message: unknown, transfer: ArrayBuffer[]): void;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
}

export interface AnyWorker extends Port {
  terminate(): unknown;
  on?(type: string, listener: (value: never) => void): unknown;
}

interface WorkerEvent {
  readonly data: never;
  readonly message?: string;
  readonly error?: unknown;
  preventDefault(): void;
}

interface Globals {
  Bun?: { isMainThread: boolean };
  close?(): void;
  navigator?: { hardwareConcurrency?: number };
  process?: {
    execArgv: string[];
    getBuiltinModule(name: "node:os"): { availableParallelism(): number };
  };
}

const globals = globalThis as unknown as Globals;

export function coreCount(): number {
  return globals.navigator?.hardwareConcurrency ??
    globals.process?.getBuiltinModule?.("node:os").availableParallelism() ?? 1;
}

export function workerUrl(): URL {
  return new URL("./worker.js", import.meta.url);
}

export function spawnWorker(): object {
  if (typeof Worker === "function") {
    // Bundlers look for this very expression.
    return new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  }
  const threads = workerThreads();
  if (threads === undefined) throw new TypeError("This runtime has no workers");
  // A worker inherits Node's flags, and with this one it refuses to load a file.
  const isInline = globals.process!.execArgv.some((flag) => flag.startsWith("--input-type"));
  return new threads.Worker(workerUrl(), isInline ? { execArgv: [] } : {});
}

/** In a worker, its end of the channel to the pool. */
export function parentPort(): Port | undefined {
  if ("WorkerGlobalScope" in globalThis) return globalThis as unknown as Port;
  const threads = workerThreads();
  if (threads !== undefined) return threads.parentPort as Port | null ?? undefined;
  // An old Bun offers neither of those, though its workers get messages as the web's do.
  return globals.Bun?.isMainThread === false ? globalThis as unknown as Port : undefined;
}

/**
 * Where no event reports a worker's exit, holds a Web Lock for life and tells the pool its name.
 * The pool then waits for that lock, and getting it means that the worker has ended.
 */
export function makeExitKnown(port: Port): Promise<unknown> | void {
  if (!detectsExitByWebLock()) return;
  const locks = webLocks();
  if (locks === undefined) return announceExit(port);
  const lock = `@firn/collections/pool/${crypto.randomUUID()}`;
  return new Promise((announced) => {
    locks.request(lock, {}, () => {
      port.postMessage({ type: "firn:alive", lock } satisfies AliveMessage, []);
      announced(undefined);
      return new Promise(() => {});
    }).catch(announced);
  });
}

/** Deno before 2.9 and insecure pages have no Web Locks, so there a worker says when it ends. */
function announceExit(port: Port): void {
  const announce = () => port.postMessage({ type: "firn:exit" } satisfies ExitMessage, []);
  // `Deno.exit` sends this event, but `close` sends none.
  port.addEventListener("unload", announce);
  const { close } = globals;
  if (close === undefined) return;
  globals.close = () => {
    announce();
    close.call(globalThis);
  };
}

/** Listens to a worker, and returns a function that ends it. `onDeath` may be called repeatedly. */
export function supervise<Message>(
  worker: AnyWorker,
  onMessage: (message: Message) => void,
  onDeath: (cause?: unknown) => void,
): () => void {
  if (typeof worker?.terminate !== "function") {
    throw new TypeError(`Cannot use ${describe(worker)} as a worker: expected a Worker`);
  }
  const watch = new AbortController();
  const receive = (message: AliveMessage | ExitMessage | undefined) => {
    if (message?.type === "firn:exit") return onDeath();
    if (message?.type !== "firn:alive") return onMessage(message as Message);
    webLocks()?.request(message.lock, { signal: watch.signal }, () => onDeath())
      .catch(() => {});
  };
  const onGarbled = () => onDeath(new TypeError("Its reply could not be read"));
  if (worker.on) {
    worker.on("message", receive);
    worker.on("messageerror", onGarbled);
    worker.on("error", onDeath);
    worker.on("exit", () => onDeath());
  } else {
    worker.addEventListener("message", ({ data }) => receive(data));
    worker.addEventListener("messageerror", onGarbled);
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      onDeath(event.error ?? new Error(event.message ?? "Its script could not be loaded"));
    });
    worker.addEventListener("close", () => onDeath());
  }
  return () => {
    watch.abort();
    worker.terminate();
  };
}
