import * as vscode from 'vscode';
import { noteOf } from '../../core/bookmarks/bookmark';
import { descriptionOf, type AttributeValue, type Marker } from '../../core/model/markers/marker';
import { escapeMarkdown, escapeMarkdownLines } from '../../core/model/text/escaping';
import { splitLines } from '../../core/model/text/lines';
import { ago, oneLine } from '../../core/model/text/wording';
import { addressOf } from '../../core/presentation/listings/labels';
import { ruleSummaryOf } from '../../core/presentation/listings/ruleHelp';
import type { Registry } from '../../core/registry/registry';

const MAX_MESSAGE_LENGTH = 4000;

/** Describes a marker in full, for tooltips and hovers. The marker's own text is escaped. */
export function describeMarker(
  marker: Marker,
  registry: Registry,
  omitted: readonly string[] = [],
): vscode.MarkdownString {
  const whole = descriptionOf(marker);
  const shown = whole.length > MAX_MESSAGE_LENGTH ? `${whole.slice(0, MAX_MESSAGE_LENGTH)}…` : whole;
  const message = splitLines(shown).map(escapeMarkdown).join('  \n');
  const heading = [registry.types.nameOf(marker.type), addressOf(marker, registry.folders)].map(escapeMarkdown);
  const note = registry.types.isSubtype(marker.type, 'bookmark') ? noteOf(marker) : undefined;
  const fixable = registry.fixabilityOf(marker);
  const attributes = Object.entries<AttributeValue>({ ...marker.attributes, ...(fixable && { fixable }) })
    .filter(([name]) => name !== 'message' && name !== 'userEditable' && !omitted.includes(name))
    .filter(([name]) => note === undefined || (name !== 'note' && name !== 'order'))
    .map(([name, value]) => `${escapeMarkdown(name)}: ${escapeMarkdown(oneLine(String(value)))}`);
  const suppression = registry.suppressionOf(marker);
  const { excerpt, foundAt, rule } = marker.details ?? {};

  const paragraphs = [
    !omitted.includes('message') && message,
    note && escapeMarkdownLines(note.length > MAX_MESSAGE_LENGTH ? `${note.slice(0, MAX_MESSAGE_LENGTH)}…` : note),
    rule && ruleSummaryOf(rule, whole).map(escapeMarkdown).join('  \n'),
    [`**${heading[0]}** · ${heading[1]}`, ...attributes].join('  \n'),
    marker.unplaced &&
      `**Unplaced.** It returns when its ${excerpt ? `text does: ${escapeMarkdown(excerpt)}` : 'file does.'}`,
    foundAt !== undefined && `**Found by a check ${ago(Date.now() - foundAt)}.** It may be out of date.`,
    suppression && `**Suppressed.** ${escapeMarkdown(suppression.value.reason ?? '')}`,
  ];
  return new vscode.MarkdownString(paragraphs.filter(Boolean).join('\n\n'));
}
