/** Immer has no draft for an instance of a class, so a recipe gets the one that old versions hold. */

import { isDraft, isDraftable } from "immer";
import { checks } from "../support/dev_checks.ts";
import { phaseOf } from "../support/phase.ts";
import { isObject } from "./containers.ts";
import { isWrapped } from "./wrapper.ts";

/** What an object holds at one moment, and the way to make it hold that again. */
interface Backup {
  readonly contents: unknown[];
  restore(): void;
}

/** Whether `value` is an object that a recipe can only be given as it is. */
export function isInstance(value: unknown): value is object {
  return isObject(value) && !isDraftable(value) && phaseOf(value) === undefined;
}

/**
 * Calls `run`. If that changes `instance` or anything in it, this takes the change back and throws.
 * A change to a private field cannot be seen, so while checks are on it does not take the risk.
 */
export function withoutChanging<R>(instance: object, run: () => R): R {
  if (checks.enabled && !Object.isFrozen(instance)) throw refusal("run a recipe on", instance);
  const backups = backUpAll(instance);
  let result: R;
  let wasChanged: boolean;
  try {
    result = run();
  } finally {
    wasChanged = restoreAll(backups);
  }
  if (wasChanged) throw refusal("let a recipe change", instance);
  return result;
}

function refusal(action: string, instance: object): TypeError {
  return new TypeError(
    `Cannot ${action} an instance of ${instance.constructor?.name || "a class"}: ` +
      "mark the class `immerable`, or make the next value without a recipe",
  );
}

function backUpAll(instance: object): Map<object, Backup> {
  const backups = new Map([[instance, backUp(instance)]]);
  // The loop also reaches the entries that it adds.
  for (const { contents } of backups.values()) {
    for (const member of contents) {
      if (!isObject(member) || backups.has(member) || phaseOf(member) !== undefined) continue;
      if (!isWrapped(member) && !isDraft(member)) backups.set(member, backUp(member));
    }
  }
  return backups;
}

/** Says whether anything had changed. */
function restoreAll(backups: Map<object, Backup>): boolean {
  let wasChanged = false;
  for (const [object, { contents, restore }] of backups) {
    const now = backUp(object).contents;
    if (now.length === contents.length && now.every((x, i) => Object.is(x, contents[i]))) continue;
    restore();
    wasChanged = true;
  }
  return wasChanged;
}

function backUp(object: object): Backup {
  if (object instanceof Date) {
    const time = object.getTime();
    return { contents: [time], restore: () => object.setTime(time) };
  }
  if (ArrayBuffer.isView(object)) {
    const bytes = new Uint8Array(object.buffer, object.byteOffset, object.byteLength);
    const contents = Array.from(bytes);
    return { contents, restore: () => bytes.set(contents) };
  }
  if (object instanceof Map || object instanceof Set) {
    const entries = [...object.entries()];
    const restore = () => {
      object.clear();
      for (const [key, value] of entries) {
        if (object instanceof Map) object.set(key, value);
        else object.add(value);
      }
    };
    return { contents: entries.flat(), restore };
  }
  // Descriptors, so that no getter runs.
  const fields = Object.getOwnPropertyDescriptors<object>(object) as PropertyDescriptorMap;
  const names = Reflect.ownKeys(fields);
  const restore = () => {
    for (const name of Reflect.ownKeys(object)) {
      if (!Object.hasOwn(fields, name)) Reflect.deleteProperty(object, name);
    }
    for (const name of names) Reflect.defineProperty(object, name, fields[name]);
  };
  return { contents: names.flatMap((name) => [name, fields[name].value]), restore };
}
