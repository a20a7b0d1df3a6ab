/** What selectors need of a slot table. */

import type { PageFormat } from "../layout/page_format.ts";
import { TableConfig } from "./slot_page.ts";
import { SlotTable } from "./slot_table.ts";
import type { Vacancies } from "./vacancies.ts";
import { diffVacancies } from "./vacancy_diff.ts";

/** The config of a table of the kind and the family of `source`, with values in `format`. */
export function configLike<U>(source: SlotTable, format: PageFormat<U>): TableConfig<U> {
  const { kind, family, pageBits } = source.config;
  const isSparse = pageBits < source.format.pageBits;
  return new TableConfig(kind, format, family, isSparse ? pageBits : undefined);
}

/** The entries of `table`, in the family of `source` and with `vacancies`, but nothing reserved. */
export function withFutureKeys(
  table: SlotTable,
  source: SlotTable,
  vacancies: Vacancies,
): SlotTable {
  const isOfFamily = table.config.family === source.config.family;
  const config = isOfFamily ? table.config : configLike(source, table.format);
  if (vacancies.reservedPages > 0) {
    vacancies = vacancies.fork();
    vacancies.reservedPages = 0;
  }
  vacancies.share();
  return new SlotTable(config, vacancies, table.root, table.height, table.size);
}

/** Whether two tables that have the same keys will also hand out the same ones. */
export function haveSameFutureKeys(a: SlotTable, b: SlotTable): boolean {
  if (a.config.family !== b.config.family) return false;
  if (a.vacancies === b.vacancies) return true;
  const { listed, unlisted, generations, floor } = diffVacancies(a, b, []);
  return floor === a.vacancies.floor && listed.length + unlisted.length + generations.length === 0;
}
