import { addressOf, originOf } from '../listings/summary';
import { descriptionOf, severityOf, type Marker } from '../markers/marker';
import type { Registry } from '../registry/registry';
import { oneLine } from '../text/wording';
import { withoutFormula } from './csv';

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
