/** Asks TypeScript for the exported classes, with every member that each has or inherits. */
import { join } from "node:path";
import { SymbolFlags } from "typescript/async";
import config from "../../deno.json" with { type: "json" };
import { gather, isBuiltIn, isHidden } from "../api/declarations.ts";
import { root } from "../command.js";
import { startCompiler } from "../compiler.ts";
import type { ExportedClass, Member } from "./tables.ts";

/** The doc comment before a declaration, or "" if it has none. */
function commentOf(node): string {
  const before = node.getFullText().slice(0, -node.getText().length);
  return before.match(/\/\*\*.*?\*\//gs)?.at(-1) ?? "";
}

/** The name in the reference of everything that `module` exports, by the id of its symbol. */
async function pageNames(checker, module, prefix = ""): Promise<Map<unknown, [string, unknown]>> {
  const names = new Map();
  for (const exported of await checker.getExportsOfModule(module)) {
    const isAlias = exported.flags & SymbolFlags.Alias;
    const symbol = isAlias ? await checker.getAliasedSymbol(exported) : exported;
    names.set(symbol.id, [prefix + exported.name, symbol]);
    if (!(symbol.flags & SymbolFlags.Module)) continue;
    for (const [id, inner] of await pageNames(checker, symbol, `${exported.name}.`)) {
      if (!names.has(id)) names.set(id, inner);
    }
  }
  return names;
}

async function membersOf(checker, type, pages, isStatic: boolean): Promise<Member[]> {
  return gather(await checker.getPropertiesOfType(type), async (symbol) => {
    if (isBuiltIn(symbol)) return [];
    const nodes = await Promise.all(symbol.declarations.map((handle) => handle.resolve()));
    const node = nodes.find(commentOf) ?? nodes[0];
    if (!node || isHidden(node) || node.name.getText().startsWith("#")) return [];
    // A parameter of a constructor can declare a property too.
    const ownerName = node.parent.name ?? node.parent.parent.name;
    const owner = await checker.getSymbolAtLocation(ownerName);
    return {
      name: node.name.getText(),
      comment: commentOf(node),
      isStatic,
      isMethod: Boolean(symbol.flags & SymbolFlags.Method),
      isGetter: Boolean(symbol.flags & SymbolFlags.GetAccessor),
      owner: owner.name,
      ownerPage: pages.get(owner.id)?.[0],
      isOnPrototype: !isStatic && Boolean(owner.flags & SymbolFlags.Class),
    };
  });
}

async function classesOf(checker, file, entry: string): Promise<ExportedClass[]> {
  const module = await checker.getSymbolAtLocation(file);
  if (!module) return [];
  const pages = await pageNames(checker, module);
  return gather([...pages.values()], async ([name, symbol]) => {
    if (!(symbol.flags & SymbolFlags.Class) || name.includes(".")) return [];
    const node = await symbol.declarations[0].resolve();
    const members = [
      ...await membersOf(checker, await checker.getTypeOfSymbol(symbol), pages, true),
      ...await membersOf(checker, await checker.getDeclaredTypeOfSymbol(symbol), pages, false),
    ];
    return { name, entry, path: node.getSourceFile().fileName, comment: commentOf(node), members };
  });
}

/** The classes of every entry point. */
export async function exportedClasses(): Promise<ExportedClass[]> {
  const entries = Object.entries(config.exports).map(([entry, path]) => [entry, join(root, path)]);
  const api = startCompiler();
  try {
    const program = await api.createProgram(entries.map(([, path]) => path), { strict: true });
    const { checker } = program.getProject();
    return await gather(
      entries,
      async ([entry, path]) => classesOf(checker, await program.getSourceFile(path), entry),
    );
  } finally {
    await api.close();
  }
}
