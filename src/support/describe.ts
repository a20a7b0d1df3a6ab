const LONGEST_QUOTE = 60;

/** Names a value in an error message, without calling any of its methods. */
export function describe(value: unknown): string {
  switch (typeof value) {
    case "string":
      return JSON.stringify(
        value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}...` : value,
      );
    case "bigint":
      return `${value}n`;
    case "function":
      return "a function";
    case "object": {
      if (value === null) return "null";
      const tag = Object.prototype.toString.call(value).slice(8, -1);
      const noun = tag === "Object" || tag === "Array" ? tag.toLowerCase() : tag;
      return `${/^[aeio]/i.test(noun) ? "an" : "a"} ${noun}`;
    }
    default:
      return Object.is(value, -0) ? "-0" : String(value);
  }
}

/** `1 item`, `4 items`. */
export function plural(count: number, one: string, many: string = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}
