/// <reference lib="dom" />

/** The element of `index.html` that has this id. */
export function byId<E extends Element = HTMLElement>(id: string): E {
  return document.querySelector<E>(`#${id}`)!;
}

export function createSvg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
): SVGElementTagNameMap[Tag] {
  return document.createElementNS("http://www.w3.org/2000/svg", tag);
}

/** The key in lower case. A letter of another script counts as the Latin one in its place. */
export function keyOf({ key, code }: KeyboardEvent): string {
  const isLatin = /^[ -~]/.test(key);
  return (!isLatin && code.startsWith("Key") ? code.slice(3) : key).toLowerCase();
}

export function count(number: number, one: string, many: string): string {
  return `${number.toLocaleString("en-US")} ${number === 1 ? one : many}`;
}
