import * as vscode from 'vscode';
import { addressOf } from '../../core/listings/summary';
import { descriptionOf, Owner, type Marker } from '../../core/markers/marker';
import type { Registry } from '../../core/registry/registry';
import { splitLines } from '../../core/text/lines';
import { escapeMarkdown } from '../../core/text/markdown';
import { oneLine } from '../../core/text/wording';

const MAX_MESSAGE_LENGTH = 4000;

/** All that there is to say about a marker, for tooltips and hovers. Its own text stays text. */
export function describeMarker(
  marker: Marker,
  registry: Registry,
  omitted: readonly string[] = [],
): vscode.MarkdownString {
  const whole = descriptionOf(marker);
  const shown = whole.length > MAX_MESSAGE_LENGTH ? `${whole.slice(0, MAX_MESSAGE_LENGTH)}…` : whole;
  const message = splitLines(shown).map(escapeMarkdown).join('  \n');
  const heading = [registry.types.nameOf(marker.type), addressOf(marker, registry.folders)].map(escapeMarkdown);
  const attributes = Object.entries(marker.attributes)
    .filter(([name]) => name !== 'message' && name !== 'userEditable' && !omitted.includes(name))
    .map(([name, value]) => `${escapeMarkdown(name)}: ${escapeMarkdown(oneLine(String(value)))}`);
  const suppression = registry.suppressionOf(marker);
  const excerpt = marker.details?.excerpt;

  const paragraphs = [
    !omitted.includes('message') && message,
    [`**${heading[0]}** · ${heading[1]}`, ...attributes].join('  \n'),
    marker.unplaced &&
      `**Unplaced.** It returns when its ${excerpt ? `text does: ${escapeMarkdown(excerpt)}` : 'file does.'}`,
    marker.owner === Owner.checked && '**From a check of its file.** It may be out of date while that is closed.',
    suppression && `**Suppressed.** ${escapeMarkdown(suppression.value.reason ?? '')}`,
  ];
  return new vscode.MarkdownString(paragraphs.filter(Boolean).join('\n\n'));
}
