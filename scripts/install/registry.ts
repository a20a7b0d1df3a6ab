/** A stand-in for JSR, on loopback. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import config from "../../deno.json" with { type: "json" };
import { output, root } from "../command.js";

interface Package {
  name: string;
  version: string;
  exports: Record<string, string>;
  /** Its files, as paths in the checkout. */
  paths: string[];
}

/** This package, with the files that publishing would upload. */
export async function firnPackage(): Promise<Package> {
  const listed = await output(["deno", "publish", "--dry-run", "--allow-dirty"]);
  const paths = listed.match(/file:\S+(?= \()/g)
    .map((url) => relative(root, fileURLToPath(url)).replaceAll("\\", "/"));
  return { ...config, paths };
}

/** The tests' adapter, under the names of the packages that it stands in for. */
export const stdPackages: Package[] = [
  { name: "@std/assert", entry: ".", path: "tests/adapter/assert.ts" },
  { name: "@std/testing", entry: "./bdd", path: "tests/adapter/bdd.ts" },
].map(({ name, entry, path }) => (
  { name, version: "1.0.0", exports: { [entry]: `./${path}` }, paths: [path] }
));

/** A file as publishing uploads it: with the import map applied to its imports. */
function uploaded(path: string): string {
  return readFileSync(join(root, path), "utf8").replace(
    /^((?:import|export|\}).* from )"([^".][^"]*)";$/gm,
    (_, start, name) => `${start}"${config.imports[name] ?? name}";`,
  );
}

/** Serves one version of each package the way JSR does. Set `JSR_URL` to the result's `url`. */
export function serveRegistry(packages: Package[]) {
  const bodies = new Map<string, string>();
  for (const { name, version, exports, paths } of packages) {
    const manifest = {};
    for (const path of paths) {
      const body = uploaded(path);
      const checksum = `sha256-${createHash("sha256").update(body).digest("hex")}`;
      manifest[`/${path}`] = { size: new TextEncoder().encode(body).length, checksum };
      bodies.set(`/${name}/${version}/${path}`, body);
    }
    const versions = { latest: version, versions: { [version]: {} } };
    bodies.set(`/${name}/meta.json`, JSON.stringify(versions));
    bodies.set(`/${name}/${version}_meta.json`, JSON.stringify({ exports, manifest }));
  }

  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const body = bodies.get(new URL(request.url).pathname);
    return new Response(body, { status: body === undefined ? 404 : 200 });
  });
  return { url: `http://127.0.0.1:${server.addr.port}/`, close: () => server.shutdown() };
}
