import type { Listing } from '../listings/listing';
import type { Field } from '../views/fields';

/** RFC 4180. Each level of grouping is a leading column. */
export function toCsv({ plan, root }: Listing, fields: readonly Field[]): string {
  const header = [...plan.groupings.map(({ label }) => `${label} (group)`), ...fields.map(({ name }) => name)];
  const rows = root
    .markers()
    .map((marker) => [
      ...plan.groupings.map(({ classify }) => classify?.(marker).label ?? ''),
      ...fields.map(({ text }) => text(marker)),
    ]);
  return [header, ...rows].map((cells) => `${cells.map(cellOf).join(',')}\r\n`).join('');
}

function cellOf(text: string): string {
  const safe = withoutFormula(text);
  // Semicolons and tabs separate cells in some locales.
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** A spreadsheet runs a cell that starts like a formula; an apostrophe tells it that this is text. */
export function withoutFormula(text: string): string {
  return /^\s*[=+\-@]/.test(text) && !/^-\d+(\.\d+)?$/.test(text) ? `'${text}` : text;
}
