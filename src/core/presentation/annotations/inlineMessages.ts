import { memoize } from '../../collections';
import { descriptionOf, severityOf, type Marker, type Severity } from '../../model/markers/marker';
import { splitLines } from '../../model/text/lines';
import { oneLine } from '../../model/text/wording';
import type { Registry } from '../../registry/registry';
import { isHidden } from '../../views/suppression';
import { atStart, byLine, topmostFirst, type Annotated, type Decoration, type LineInterval } from './layout';
import { SEVERITY_COLORS, styleOf, type MarkerStyle } from './style';

const MAX_MESSAGE_LENGTH = 160;

/** The user's settings. */
export interface MessageChoices {
  /** Problems of these severities get an inline message, whatever markers.json says. */
  readonly severities: readonly Severity[];
  readonly tintsLine: boolean;
}

export interface InlineMessage extends Annotated {
  readonly tintsLine: boolean;
}

/** For a problem that no annotation applies to. */
const plainStyleOf = memoize((severity: Severity): MarkerStyle => ({
  color: SEVERITY_COLORS[severity],
  textStyle: undefined,
  icon: undefined,
  overviewRuler: false,
  inlineMessage: true,
  layer: 0,
  row: {},
}));

/** The markers whose message belongs at the end of their line, topmost first. */
export function messagesOf(markers: readonly Marker[], registry: Registry, choices: MessageChoices): InlineMessage[] {
  const messages: InlineMessage[] = [];
  for (const marker of markers) {
    if (!marker.range || !marker.attributes.message) continue;
    const severity = severityOf(marker) ?? 'info';
    const isChosen =
      choices.severities.includes(severity) &&
      registry.types.isSubtype(marker.type, 'problem') &&
      !isHidden(marker, registry);
    const style = styleOf(marker, registry);
    if (!isChosen && !style?.inlineMessage) continue;
    const tintsLine = isChosen && choices.tintsLine;
    messages.push({ marker, range: marker.range, style: style ?? plainStyleOf(severity), tintsLine });
  }
  return messages.sort(topmostFirst);
}

/** For each line its top message, and the number of the others. */
export function messageDecorations(messages: readonly InlineMessage[]): Decoration[] {
  return byLine(messages).flatMap(({ top, others }) => {
    const message = oneLine(descriptionOf(top.marker), MAX_MESSAGE_LENGTH);
    const decoration = { ...atStart('message', top), text: others > 0 ? `${message} (+${others})` : message };
    return top.tintsLine ? [decoration, atStart('tint', top)] : [decoration];
  });
}

/** The lines of each merge conflict, including its delimiters. Git's `conflict-marker-size` can be over 7. */
export function conflictsIn(text: string): LineInterval[] {
  if (!text.includes('<<<<<<<')) return [];
  const conflicts: LineInterval[] = [];
  let start: number | undefined;
  splitLines(text).forEach((line, index) => {
    if (/^<{7,}(\s|$)/.test(line)) start ??= index;
    else if (start !== undefined && /^>{7,}(\s|$)/.test(line)) {
      conflicts.push([start, index]);
      start = undefined;
    }
  });
  return conflicts;
}
