import type { Marker } from './marker';

/** `previous`, and the `marker` of a removal, are from before the batch's first change. */
export type Delta =
  | { readonly kind: 'added'; readonly marker: Marker }
  | { readonly kind: 'removed'; readonly marker: Marker }
  | { readonly kind: 'changed'; readonly marker: Marker; readonly previous: Marker };

/** Updates a count of markers. A changed marker is subtracted in its old state and added in its new one. */
export function tally(deltas: readonly Delta[], count: (marker: Marker, change: 1 | -1) => void): void {
  for (const delta of deltas) {
    if (delta.kind === 'changed') count(delta.previous, -1);
    count(delta.marker, delta.kind === 'removed' ? -1 : 1);
  }
}

/** Folds a run of writes into one delta per marker and resource. */
export class DeltaBatch {
  private readonly changes = new Map<string, { readonly before: Marker | undefined; after: Marker | undefined }>();

  record(id: string, before: Marker | undefined, after: Marker | undefined): void {
    const earlier = this.changes.get(id);
    if (earlier) earlier.after = after;
    else this.changes.set(id, { before, after });
  }

  toDeltas(): Delta[] {
    const deltas: Delta[] = [];
    for (const { before, after } of this.changes.values()) {
      if (before && before.resource === after?.resource) {
        deltas.push({ kind: 'changed', marker: after, previous: before });
        continue;
      }
      if (before) deltas.push({ kind: 'removed', marker: before });
      if (after) deltas.push({ kind: 'added', marker: after });
    }
    return deltas;
  }
}
