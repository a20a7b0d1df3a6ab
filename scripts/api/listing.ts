/** Lists the public API, as TypeScript sees it in the packed declarations. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type API, SymbolFlags } from "typescript/async";
import config from "../../deno.json" with { type: "json" };
import { root } from "../command.js";
import { startCompiler } from "../compiler.ts";
import { declarationFiles, unpackInto } from "../unpack.js";
import { gather, linesOf } from "./declarations.ts";

/** Where the listing is committed. */
export const listingPath = join(root, "api.txt");

const PREFACE = "The public API. `deno task api:write` makes this file from the code.";
const TYPES = SymbolFlags.Class | SymbolFlags.Interface | SymbolFlags.TypeAlias;

/** The lines of each declaration, by its name. */
type Declarations = Map<string, string[]>;

/** What the declaration file of the module `specifier` exports. */
async function exportsOf(checker, file, specifier: string): Promise<Declarations> {
  const module = await checker.getSymbolAtLocation(file);
  // The workers' script exports nothing, and must not be run here.
  if (!module) return new Map();
  const symbols = await checker.getExportsOfModule(module);
  const values = await import(specifier);
  const found = new Map();
  for (const symbol of symbols) {
    const isAlias = symbol.flags & SymbolFlags.Alias;
    const target = isAlias ? await checker.getAliasedSymbol(symbol) : symbol;
    const [first, ...rest] = await linesOf(checker, target, { isValue: symbol.name in values });
    found.set(symbol.name, [first.replace(` ${target.name}`, ` ${symbol.name}`), ...rest]);
  }
  return found;
}

/** The types that signatures name though no entry point exports them. Changing one can break too. */
async function unexported(checker, files, exported: Declarations): Promise<Declarations> {
  const names = files.flatMap((file) => [...file.statements].flatMap(({ name }) => name ?? []));
  const types = (await checker.getSymbolAtLocation(names)).filter(({ flags }) => flags & TYPES);
  const found = new Map();
  const pending = [...exported.values()];
  for (const lines of pending) {
    for (const name of new Set(lines.join("\n").match(/\b[A-Z]\w*/g))) {
      const named = types.filter((type) => type.name === name);
      if (named.length === 0 || exported.has(name) || found.has(name)) continue;
      found.set(name, await gather(named, (type) => linesOf(checker, type, { isValue: false })));
      pending.push(found.get(name));
    }
  }
  return found;
}

async function sectionsIn(folder: string, api: API): Promise<Map<string, Declarations>> {
  const paths = declarationFiles(folder);
  const program = await api.createProgram(paths, {
    strict: true,
    exactOptionalPropertyTypes: true,
  });
  const { checker } = program.getProject();
  const sections = new Map();
  for (const [entry, source] of Object.entries(config.exports)) {
    const specifier = config.name + entry.slice(1);
    const file = await program.getSourceFile(join(folder, source.replace(/\.ts$/, ".d.ts")));
    if (!file) {
      throw new Error(`Cannot list ${specifier}: \`deno pack\` made no declarations for it`);
    }
    sections.set(specifier, await exportsOf(checker, file, specifier));
  }
  const files = await Promise.all(paths.map((path) => program.getSourceFile(path)));
  const exported = new Map([...sections.values()].flatMap((section) => [...section]));
  return sections.set("Named, not exported", await unexported(checker, files, exported));
}

/** The listing of the code as it is now. */
export async function currentListing(): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), "firn-api-"));
  const api = startCompiler();
  try {
    await unpackInto(folder);
    const blocks = [...await sectionsIn(folder, api)].flatMap(([title, declarations]) => [
      `# ${title}`,
      ...[...declarations.keys()].sort().map((name) => declarations.get(name).join("\n")),
    ]);
    return `${[PREFACE, ...blocks].join("\n\n")}\n`;
  } finally {
    await api.close();
    rmSync(folder, { recursive: true });
  }
}
