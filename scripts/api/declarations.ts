/** Writes one declaration as lines of text: a heading, then each of its members, indented. */
import { SignatureKind, SymbolFlags, TypeFormatFlags } from "typescript/async";

const IN_FULL = TypeFormatFlags.NoTruncation | TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

/** `flatMap`, for a function that asks the compiler. */
export async function gather(items, linesOf): Promise<string[]> {
  return (await Promise.all(items.map(linesOf))).flat();
}

/** The source of a node on one line, without comments. */
function textOf(node): string {
  return node.getText().replace(/\/\*.*?\*\//gs, "").replace(/\s+/g, " ")
    .replace(/^(export )?(declare )?|;$/g, "");
}

/** Whether a member is private or protected. */
export function isHidden(node): boolean {
  return node !== undefined && /^(private|protected) /.test(textOf(node));
}

/** Whether the language itself declares `symbol`. */
export function isBuiltIn(symbol): boolean {
  return /\/lib\.[\w.]+\.d\.ts$/.test(symbol?.declarations[0]?.path ?? "");
}

async function signatures(checker, type, kind = SignatureKind.Call): Promise<string[]> {
  return gather(await checker.getSignaturesOfType(type, kind), async (signature) => {
    if (isHidden(await signature.declaration?.resolve())) return [];
    return checker.signatureToString(signature, undefined, IN_FULL);
  });
}

async function member(checker, symbol): Promise<string[]> {
  const node = isBuiltIn(symbol) ? undefined : await symbol.declarations[0]?.resolve();
  if (!node || isHidden(node)) return [];
  const name = textOf(node.name) + (symbol.flags & SymbolFlags.Optional ? "?" : "");
  const type = await checker.getNonMissingTypeOfSymbol(symbol);
  if (symbol.flags & SymbolFlags.Method) {
    return (await signatures(checker, type)).map((call) => name + call);
  }
  const access = await checker.isReadonlySymbol(symbol) ? "readonly " : "";
  return [`${access}${name}: ${await checker.typeToString(type, undefined, IN_FULL)}`];
}

/** Own and inherited members by name, so that moving one to a base class changes nothing. */
async function members(checker, type): Promise<string[]> {
  const indexes = await gather(await checker.getIndexInfosOfType(type), async (index) => {
    const key = await checker.typeToString(index.keyType);
    const value = await checker.typeToString(index.valueType, undefined, IN_FULL);
    return `${index.isReadonly ? "readonly " : ""}[key: ${key}]: ${value}`;
  });
  const symbols = (await checker.getPropertiesOfType(type))
    .toSorted((a, b) => a.name < b.name ? -1 : 1);
  const named = await gather(symbols, (symbol) => member(checker, symbol));
  return [...await signatures(checker, type), ...indexes, ...named];
}

/** Names the bases that are built in, since their members are not listed. */
async function heading(checker, node, type): Promise<string> {
  const [kind] = textOf(node).match(/^(abstract )?\w+/);
  const parameters = node.typeParameters?.map(textOf).join(", ");
  const bases = await gather(
    await checker.getBaseTypes(type),
    async (base) => isBuiltIn(await base.getSymbol()) ? checker.typeToString(base) : [],
  );
  return `${kind} ${textOf(node.name)}${parameters ? `<${parameters}>` : ""}` +
    (bases.length > 0 ? ` extends ${bases.join(", ")}` : "");
}

/** The lines for `symbol`. The static side of a class is left out unless `isValue`. */
export async function linesOf(checker, symbol, { isValue }): Promise<string[]> {
  const nodes = await Promise.all(symbol.declarations.map((handle) => handle.resolve()));
  if (symbol.flags & SymbolFlags.Variable) return [`const ${textOf(nodes[0])}`];
  // The one namespace only gives base classes their pages in the reference, and promises nothing.
  if (symbol.flags === SymbolFlags.NamespaceModule || symbol.flags === SymbolFlags.ValueModule) {
    return [`namespace ${symbol.name}`];
  }
  if (!(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface))) return nodes.map(textOf);

  const instance = await checker.getDeclaredTypeOfSymbol(symbol);
  const body = await members(checker, instance);
  const isClass = symbol.flags & SymbolFlags.Class;
  if (isClass && isValue) {
    const statics = await checker.getTypeOfSymbol(symbol);
    body.unshift(
      ...await signatures(checker, statics, SignatureKind.Construct),
      ...(await members(checker, statics)).map((line) => `static ${line}`),
    );
  }
  const prefix = isClass && !isValue ? "type-only " : "";
  return [prefix + await heading(checker, nodes[0], instance), ...body.map((line) => `  ${line}`)];
}
