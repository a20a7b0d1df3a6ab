/** Checks the HTML that `deno doc` makes against the listing of the API. */
import { posix } from "node:path";

/** The text of each file of the reference, by its path from the top folder. */
export type Site = Map<string, string>;

const CLASS = /^(?:type-only )?(?:abstract )?class (\w+)/;
const MEMBER = /^ {2}(static )?(?:readonly )?(\[Symbol\.\w+\]|(?!new\b)[\w$]+)/;

function unescape(html: string): string {
  return html.replace(/&#x(\w+);/g, (_, hex) => String.fromCodePoint(parseInt(hex, 16)));
}

/** The links of a page that stay inside the site. */
function linksOn(site: Site, page: string): { text: string; target: string }[] {
  const anchors = site.get(page).matchAll(/<a\s[^>]*?href="(.*?)"[^>]*>(.*?)<\/a>/gs);
  return [...anchors].flatMap(([, href, html]) => {
    const url = new URL(unescape(href), `site:/${page}`);
    if (url.protocol !== "site:") return [];
    return {
      text: unescape(html.replace(/<.*?>/gs, "")).trim(),
      target: decodeURI(url.pathname).replace(/\/$/, "/index.html").slice(1),
    };
  });
}

/** The members of the classes in `listing` that their pages neither show nor link. */
export function missingMembers(site: Site, listing: string): string[] {
  const problems = new Set<string>();
  for (const section of listing.split(/^# /m).filter((text) => text.startsWith("@"))) {
    const folder = section.match(/.*/)[0].split("/").slice(2);
    for (const [heading, ...lines] of section.split("\n\n").map((block) => block.split("\n"))) {
      const owner = heading.match(CLASS)?.[1];
      if (!owner) continue;
      const page = posix.join(...folder, "~", `${owner}.html`);
      const links = site.has(page) ? linksOn(site, page) : [];
      for (const [, isStatic, name] of lines.map((line) => line.match(MEMBER)).filter(Boolean)) {
        const isLinked = links.some(({ text, target }) =>
          text === name && site.has(target) &&
          (name.startsWith("[")
            ? site.get(target).includes(name)
            : target.endsWith(`.${name}.html`) &&
              target.endsWith(`/${owner}.${name}.html`) === Boolean(isStatic))
        );
        if (!isLinked) problems.add(`${owner}.${name} is missing from ${page}`);
      }
    }
  }
  return [...problems];
}

/** The links that lead to no file of the site. */
export function deadLinks(site: Site): string[] {
  const pages = [...site.keys()].filter((path) => path.endsWith(".html"));
  return pages.flatMap((page) =>
    [...new Set(linksOn(site, page).map(({ target }) => target))]
      .filter((target) => !site.has(target))
      .map((target) => `${page} has a dead link to ${target}`)
  );
}

/** The `@link` tags in `docs` whose target has no page. `deno doc` shows those as plain text. */
export function deadLinkTags(site: Site, docs: string): string[] {
  const pages = new Set([...site.keys()].map((path) => posix.basename(path, ".html")));
  const targets = [...docs.matchAll(/\{@link\w* ([\w$.]+)[ |}]/g)].map(([, target]) => target);
  return [...new Set(targets)].filter((target) => !pages.has(target))
    .map((target) =>
      `{@link ${target}} is a dead link: name a page, such as Vector.prototype.push`
    );
}
