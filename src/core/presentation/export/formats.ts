import type { Folders } from '../../model/markers/folders';
import { descriptionOf, publicAttributesOf, severityOf, type Marker } from '../../model/markers/marker';
import { escapeMarkdown } from '../../model/text/escaping';
import { formatNumber, oneLine } from '../../model/text/wording';
import type { Registry } from '../../registry/registry';
import type { Field } from '../../views/fields';
import type { Group } from '../listings/group';
import { addressOf, originOf } from '../listings/labels';
import type { Listing } from '../listings/listing';

export interface ExportFormat {
  readonly name: string;
  readonly extension: string;
  readonly write: (listing: Listing, fields: readonly Field[], registry: Registry) => string;
}

export const EXPORT_FORMATS = {
  csv: { name: 'CSV', extension: 'csv', write: toCsv },
  markdown: { name: 'Markdown', extension: 'md', write: toMarkdown },
  json: { name: 'JSON', extension: 'json', write: ({ root }, _, { folders }) => toJson(root.markers(), folders) },
} satisfies Record<string, ExportFormat>;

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

/** A heading for each group, and a table under the innermost. */
function toMarkdown({ root }: Listing, fields: readonly Field[]): string {
  const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |\n`;
  const header = row(fields.map(({ name }) => escapeMarkdown(name))) + row(fields.map(() => '---'));
  const section = (group: Group, level: number): string => {
    const heading = `${'#'.repeat(level)} ${escapeMarkdown(group.entry.label)} (${formatNumber(group.size)})\n\n`;
    if (group.children.length > 0) return heading + group.children.map((child) => section(child, level + 1)).join('\n');
    const rows = group.markers().map((marker) => row(fields.map(({ text }) => escapeMarkdown(text(marker)))));
    return heading + header + rows.join('');
  };
  return section(root, 1);
}

/** One array. Lines and columns count from 1, and are absent where there is none. */
export function toJson(markers: readonly Marker[], folders: Folders): string {
  const items = markers.map((marker) => {
    const { type, resource, range, unplaced, details } = marker;
    return {
      type,
      path: folders.placeOf(resource).path,
      folder: folders.all.length > 1 ? folders.placeOf(resource).folder?.name : undefined,
      line: range && range.startLine + 1,
      column: range && range.startColumn + 1,
      attributes: publicAttributesOf(marker),
      excerpt: details?.excerpt,
      unplaced: unplaced || undefined,
    };
  });
  return `${JSON.stringify(items, null, 2)}\n`;
}

/** "src/a.ts:3:5: error: Message [ts(2304)]", which terminals and editors turn into a link. */
export function toCompilerLine(marker: Marker, { folders, types }: Registry): string {
  const address = addressOf(marker, folders) + (marker.range ? `:${marker.range.startColumn + 1}` : '');
  const kind = severityOf(marker) ?? types.nameOf(marker.type).toLowerCase();
  const origin = originOf(marker);
  const line = `${address}: ${kind}: ${descriptionOf(marker)}${origin && ` [${origin}]`}`;
  // Control characters could drive the terminal that this is pasted into.
  return oneLine(line, Infinity).replace(/\p{Cc}/gu, '\ufffd');
}

/** For the clipboard, so it is made safe to paste into a spreadsheet. */
export function toTextLine(marker: Marker, registry: Registry): string {
  return withoutFormula(toCompilerLine(marker, registry));
}
