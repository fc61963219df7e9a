import type { Folders } from '../../model/markers/folders';
import type { Flow, Marker, RelatedLocation } from '../../model/markers/marker';
import { oneLine } from '../../model/text/wording';
import { UNNAMED_PLACE } from '../../sources/tools/importedReport';
import { shortAddressOf } from './labels';

export interface RelatedRow {
  readonly related: RelatedLocation;
  /** The index among all related locations of the marker. */
  readonly index: number;
  /** Its number in its flow, from 1. */
  readonly step?: number;
}

/** The related locations that are not part of a flow. */
export function rowsOutsideFlows({ details }: Marker): RelatedRow[] {
  return (details?.related ?? []).slice(0, details?.flows?.[0]?.start).map((related, index) => ({ related, index }));
}

export function stepsOf({ details }: Marker, { start, end }: Flow): RelatedRow[] {
  return (details?.related ?? [])
    .slice(start, end)
    .map((related, at) => ({ related, index: start + at, step: at + 1 }));
}

/** A step reads "2. cart.ts:12 name", since its message is often one word, or missing. */
export function labelOfRelated({ related, step }: RelatedRow, folders: Folders): string {
  const message = oneLine(related.message);
  if (step === undefined) return message;
  const isNamed = message !== UNNAMED_PLACE;
  const place = (related.range !== undefined || !isNamed) && shortAddressOf(related, folders, false);
  return [`${step}.`, place, isNamed && message].filter(Boolean).join(' ');
}
