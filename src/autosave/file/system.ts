/** Node's modules, which Deno and Bun have too. They are not imported, so a bundler sees none. */

export interface Stats {
  readonly size: number;
  readonly mode: number;
  readonly mtimeMs: number;
  isFile(): boolean;
}

type Callback = (error: Error | null) => void;

export interface FileSystem {
  readonly constants: { readonly O_RDWR: number; readonly O_APPEND: number };
  openSync(path: string, flags: string | number, mode?: number): number;
  closeSync(file: number): void;
  statSync(path: string): Stats;
  fstatSync(file: number): Stats;
  readSync(file: number, into: Uint8Array, offset: number, length: number, at: number): number;
  writeSync(file: number, bytes: Uint8Array, offset: number, length: number): number;
  ftruncateSync(file: number, length: number): void;
  fsync(file: number, callback: Callback): void;
  chmodSync(path: string, mode: number): void;
  renameSync(from: string, to: string): void;
  unlinkSync(path: string): void;
  mkdirSync(path: string): void;
  rmdirSync(path: string): void;
  readdirSync(path: string): string[];
  readlinkSync(path: string): string;
  realpathSync(path: string): string;
}

interface Modules {
  "node:fs": FileSystem;
  "node:os": { hostname(): string };
  "node:path": {
    readonly sep: string;
    dirname(path: string): string;
    isAbsolute(path: string): boolean;
  };
}

interface Process {
  readonly pid: number;
  cwd(): string;
  kill(pid: number, signal: 0): void;
  getBuiltinModule?<Name extends keyof Modules>(name: Name): Modules[Name];
}

interface Globals {
  process?: Process;
  Deno?: { permissions: { querySync(permission: object): { state: string } } };
}

export function thisProcess(): Process {
  const { process } = globalThis as unknown as Globals;
  if (process?.getBuiltinModule !== undefined) return process;
  throw new TypeError(
    "Cannot use a file: that needs Deno 2.1, Bun 1.2.6, Node 20.16 or later. " +
      "In a page, use `indexedDBStorage`",
  );
}

export function builtIn<Name extends keyof Modules>(name: Name): Modules[Name] {
  return thisProcess().getBuiltinModule!(name);
}

/** Whether this needs no permission that Deno would have to ask for. */
export function isAllowed(permission: object): boolean {
  const { Deno } = globalThis as unknown as Globals;
  return Deno === undefined || Deno.permissions.querySync(permission).state === "granted";
}

export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}

/** Runs `action`, and gives `undefined` if it fails with one of `codes`. */
export function tolerating<T>(codes: readonly string[], action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!codes.includes(codeOf(error) as string)) throw error;
  }
}
