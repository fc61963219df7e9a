import { lineOf } from '../../model/markers/derivedFields';
import { attributeText, descriptionOf, severityOf, type Marker } from '../../model/markers/marker';
import { cellOf } from '../../model/markers/notebookCells';
import type { Range } from '../../model/text/range';
import { oneLine } from '../../model/text/wording';
import type { Registry } from '../../registry/registry';
import { originOf } from '../listings/labels';
import { pathInCheckout, type CheckoutInfo } from './checkoutInfo';

const COMMANDS = { error: 'error', warning: 'warning', info: 'notice', hint: 'notice' } as const;
const MAX_TITLE_LENGTH = 255;

/** One line for each marker, which GitHub Actions turns into an annotation. */
export function toWorkflowCommands(markers: readonly Marker[], registry: Registry, checkout: CheckoutInfo): string {
  return markers.map((marker) => `${commandOf(marker, registry, checkout)}\n`).join('');
}

function commandOf(marker: Marker, { folders, types }: Registry, checkout: CheckoutInfo): string {
  const file = pathInCheckout(marker.resource, folders, checkout);
  const title = oneLine(originOf(marker) || types.nameOf(marker.type), MAX_TITLE_LENGTH);
  const properties = Object.entries<string | number>({
    ...(file && { file, ...(marker.range && !cellOf(marker.resource) && placeOf(marker.range)) }),
    title,
  })
    .map(([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`)
    .join(',');
  // A finding whose file was not found is attached to its report, so the message has to name its location.
  const written = cellOf(marker.resource)
    ? lineOf(marker)
    : marker.range
      ? undefined
      : attributeText(marker, 'location');
  const message = [written, descriptionOf(marker) || title].filter(Boolean).join(': ');
  return `::${COMMANDS[severityOf(marker) ?? 'info']} ${properties}::${escaped(message, /[%\r\n]/g)}`;
}

/** GitHub takes columns only within one line. */
function placeOf({ startLine, startColumn, endLine, endColumn }: Range): Record<string, number> {
  const lines = { line: startLine + 1, endLine: endLine + 1 };
  return startLine === endLine ? { ...lines, col: startColumn + 1, endColumn: endColumn + 1 } : lines;
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
