/** What all attachments in one thread have in common, even those of another copy of Firn. */
export interface ThreadState {
  /** A random number that identifies this thread. Never 0. */
  readonly id: number;
  /** The ids of the stores whose transactions are running a callback now. */
  readonly transacting: string[];
}

/** What Firn uses of `node:worker_threads`. */
interface WorkerThreads {
  readonly threadId: number;
  readonly parentPort: object | null;
  readonly Worker: new (url: URL, options: object) => object;
}

interface WebLocks {
  request(name: string, options: { signal?: AbortSignal }, use: () => unknown): Promise<unknown>;
}

interface Globals {
  navigator?: { locks?: WebLocks };
  process?: { getBuiltinModule?(name: "node:worker_threads"): WorkerThreads };
  [thread: symbol]: ThreadState | undefined;
}

export function thisThread(): ThreadState { // Other releases look under this very name.
  return (globalThis as unknown as Globals)[Symbol.for("@firn/collections/realm")] ??= {
    id: crypto.getRandomValues(new Int32Array(1))[0] | 1,
    transacting: [],
  };
}

/**
 * Whether a worker's exit shows as the release of a Web Lock, as on Deno and in browsers. On Node
 * and Bun it is an event.
 */
export function detectsExitByWebLock(): boolean {
  return "Deno" in globalThis || workerThreads() === undefined;
}

export function webLocks(): WebLocks | undefined {
  return (globalThis as unknown as Globals).navigator?.locks;
}

/** The `threadId` of this thread's `Worker` object, or 0 where Web Locks are used instead. */
export function thisWorkerId(): number {
  return detectsExitByWebLock() ? 0 : workerThreads()!.threadId;
}

export function workerThreads(): WorkerThreads | undefined {
  return (globalThis as unknown as Globals).process?.getBuiltinModule?.("node:worker_threads");
}
