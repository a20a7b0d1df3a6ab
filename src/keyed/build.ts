/** Makes new keyed collections. */

import { create } from "../collection/collection.ts";
import { derive } from "../collection/phases.ts";
import { type CollectionOptions, formatIn } from "../layout/layout.ts";
import { Family } from "./family.ts";
import type { KeyedKind } from "./kinds.ts";
import { type ReadonlyKeyed, tableOf } from "./reads.ts";
import { TableConfig } from "./slot_page.ts";
import { SlotTable } from "./slot_table.ts";

/** What the versions of a new collection of `kind` will share. */
export function configFor<T, K>(
  kind: KeyedKind,
  options?: CollectionOptions<T, K>,
): TableConfig<T> {
  return new TableConfig(kind, formatIn(options), kind.hasFamily ? new Family() : undefined);
}

/** A new frozen collection of class `type`, whose empty table `fill` writes first. */
export function build<T, F extends object>(
  type: { prototype: F },
  config: TableConfig<T>,
  fill?: (table: SlotTable<T>) => void,
): F {
  const base = new SlotTable(config);
  const empty = create(type, base);
  return fill === undefined ? empty : derive(empty, base, (table) => {
    table.markAltered();
    fill(table);
  });
}

/** A frozen collection of class `type` with the keys, and the future keys, of `source`. */
export function mapped<T, U, K extends number, F extends object>(
  type: { prototype: F },
  source: ReadonlyKeyed<T, K>,
  transform: (value: T, key: K) => U,
  options?: CollectionOptions<U, K>,
): F {
  const from = tableOf<T>(source).fork();
  const { kind, family, pageBits } = from.config;
  const format = formatIn(options);
  const isSparse = pageBits < from.format.pageBits;
  const config = new TableConfig(kind, format, family, isSparse ? pageBits : undefined);
  return build(type, config, (table) => {
    table.vacancies = from.vacancies.fork();
    table.vacancies.reservedPages = 0;
    from.forEach((value, key) => table.put(key, format.validate(transform(value, key as K)), 1));
  });
}
