/** How one declaration or member differs between two listings. */
export interface Difference {
  name: string;
  removed: string[];
  added: string[];
}

const NAME =
  /^(?:(?:type-only|abstract|class|interface|namespace|type|function|const|readonly) )*((?:static )?)(?:readonly )?(\[.*?\]|"[^"]*"|[\w$]*)/;

/** The lines of a listing under their full names. Overloads share a name. */
function byName(listing: string): Map<string, string[]> {
  const named = new Map<string, string[]>();
  let section, owner;
  for (const line of listing.split(/\r?\n/)) {
    if (line.startsWith("# ")) {
      section = line.slice(2);
      named.set(section, [line]);
    } else if (section && line) {
      const own = line.trim().match(NAME).slice(1).join("");
      const isMember = line.startsWith(" ");
      if (!isMember) owner = own;
      const name = `${isMember ? `${owner}.${own}` : own} (${section})`;
      named.set(name, [...named.get(name) ?? [], line.trim()]);
    }
  }
  return named;
}

/** Whether `now` is the signature `was` with one more parameter at the end, which is optional. */
function gainsOptions(was: string, now = ""): boolean {
  let end = 0;
  while (end < was.length && was[end] === now[end]) end++;
  const rest = was.slice(end);
  return rest.startsWith(")") && now.endsWith(rest) && /^(, )?\w+\?: /.test(now.slice(end));
}

/** What differs between two listings. Whatever has `removed` lines is a break. */
export function compare(before: string, after: string): Difference[] {
  const [old, current] = [byName(before), byName(after)];
  return [...new Set([...old.keys(), ...current.keys()])].flatMap((name) => {
    const [was, now] = [old.get(name) ?? [], current.get(name) ?? []];
    if (was.join("\n") === now.join("\n")) return [];
    // The first overload that fits wins, so only one added at the end leaves every call alone.
    const kept = was.every((line, i) => line === now[i] || gainsOptions(line, now[i]))
      ? was.length
      : 0;
    return [{
      name,
      removed: was.slice(kept),
      added: now.filter((line) => !was.slice(0, kept).includes(line)),
    }];
  });
}
