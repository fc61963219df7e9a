import type { Group } from '../listings/group';
import type { Listing } from '../listings/listing';
import { escapeMarkdown } from '../text/markdown';
import { formatNumber } from '../text/wording';
import type { Field } from '../views/fields';

/** A heading for each group, and a table under the innermost. */
export function toMarkdown({ root }: Listing, fields: readonly Field[]): string {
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
