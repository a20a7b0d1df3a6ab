import { TransientClosedError } from "../support/errors.ts";
import { type Fields, setField } from "../support/fields.ts";
import { fill } from "./containers.ts";
import { IMMER_STATE, WRAPPER, Wrapper } from "./wrapper.ts";

const SEARCHES = new Set<PropertyKey>(["includes", "indexOf", "lastIndexOf"]);

/** The wrapper of an object or an array. */
export class ObjectWrapper extends Wrapper<Fields> implements ProxyHandler<Fields> {
  // A proxy may not misreport the fields of a frozen object, so its own target is a blank.
  readonly proxy: Fields = new Proxy((Array.isArray(this.target) ? [] : {}) as Fields, this);

  read(fields: Fields, name: PropertyKey): unknown {
    return Object.hasOwn(fields, name) ? fields[name] : undefined;
  }

  store(name: PropertyKey, value: unknown): void {
    this.target[name] = value;
  }

  fill(copy: Fields, base: Fields, finals: ReadonlyMap<unknown, unknown>): void {
    const { target, written } = this;
    const finalAt = (name: PropertyKey) =>
      finals.has(name) ? finals.get(name) : written.has(name) ? target[name] : base[name];
    if (Array.isArray(copy)) {
      // Most items of a long array are the base's, and reading them through the draft is slow.
      fill<Fields>(copy, base).length = target.length;
      for (const name of [...written, ...finals.keys()] as PropertyKey[]) {
        if (Object.hasOwn(target, name)) setField(copy, name, finalAt(name));
        else delete copy[name as number];
      }
      return;
    }
    for (const name of Reflect.ownKeys(target)) {
      const enumerable = Object.prototype.propertyIsEnumerable.call(target, name);
      const value = finalAt(name);
      Object.defineProperty(copy, name, { value, enumerable, writable: true, configurable: true });
    }
  }

  get(_: Fields, name: PropertyKey): unknown {
    if (this.host.status === "closed") throw new TransientClosedError();
    if (name === WRAPPER) return this;
    if (name === IMMER_STATE) return this.immerState();
    const { target, proxy } = this;
    if (Object.hasOwn(target, name)) return this.give(name, this.opens);
    // Not through the draft: its getters and Immer's plugin for arrays would go round this wrapper.
    const inherited = Reflect.get(
      Object.getPrototypeOf(target) ?? Object.create(null),
      name,
      proxy,
    );
    if (!Array.isArray(target) || !SEARCHES.has(name)) return inherited;
    // New data that holds a collection is wrapped when it is read, and must still be found.
    return (item: unknown, ...rest: unknown[]) => {
      const at = inherited.call(proxy, item, ...rest);
      const wrapper = at === false || at === -1 ? this.host.wrapperOf(item) : undefined;
      return wrapper === undefined ? at : inherited.call(proxy, wrapper.proxy, ...rest);
    };
  }

  set(_: Fields, name: PropertyKey, value: unknown): boolean {
    if (this.host.status === "closed") throw new TransientClosedError();
    const { target } = this;
    const exists = Object.hasOwn(target, name);
    const setter = exists ? undefined : inheritedSetter(target, name);
    if (setter !== undefined) setter.call(this.proxy, value);
    else if (name === "length" && Array.isArray(target)) {
      const { length } = target;
      this.take(name, value, true);
      this.isWritten ||= target.length !== length;
      for (let i = target.length; i < length; i++) this.forget(String(i));
    } else this.take(name, value, exists);
    return true;
  }

  deleteProperty(_: Fields, name: PropertyKey): boolean {
    this.isWritten ||= Object.hasOwn(this.target, name);
    this.forget(name);
    return Reflect.deleteProperty(this.target, name);
  }

  has(_: Fields, name: PropertyKey): boolean {
    return name in this.target;
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.target);
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.target);
  }

  getOwnPropertyDescriptor(blank: Fields, name: PropertyKey): PropertyDescriptor | undefined {
    const found = Reflect.getOwnPropertyDescriptor(this.target, name);
    if (found === undefined || !("value" in found)) {
      return found && { ...found, configurable: true };
    }
    const value = this.host.wrapperOf(found.value)?.proxy ?? found.value;
    // An array's length is the one field that the blank has too.
    return { ...found, value, writable: true, configurable: !Object.hasOwn(blank, name) };
  }

  defineProperty(): boolean {
    throw new TypeError("Cannot define a property on a draft: assign it");
  }

  setPrototypeOf(): boolean {
    throw new TypeError("Cannot set the prototype of a draft: assign a new object");
  }
}

function inheritedSetter(object: object, name: PropertyKey): PropertyDescriptor["set"] {
  for (let at = Object.getPrototypeOf(object); at !== null; at = Object.getPrototypeOf(at)) {
    const found = Object.getOwnPropertyDescriptor(at, name);
    if (found !== undefined) return found.set;
  }
}
