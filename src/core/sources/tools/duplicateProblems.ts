import { groupBy } from '../../collections';
import {
  descriptionOf,
  isMirrored,
  isReported,
  Owner,
  type Marker,
  type MarkerDraft,
} from '../../model/markers/marker';
import { codeOf, ruleOf, sourceOf } from './sourcesAndCodes';

/** Maps each source of a declared tool to that tool's main source. */
export type Aliases = ReadonlyMap<string, string>;

/** Whether two markers are twins: one problem reported twice, with the same rule or message on the same line. */
export function areTwins(a: MarkerDraft, b: MarkerDraft, aliases?: Aliases): boolean {
  if (!a.range || !b.range) return false;
  const [one, other] = [ruleOf(a), ruleOf(b)];
  const isSameTool = (aliases?.get(one.tool) ?? one.tool) === (aliases?.get(other.tool) ?? other.tool);
  // Extensions add notes below the message, each in its own way.
  const isSameHeadline = (): boolean => headlineOf(a) === headlineOf(b);
  if (a.range.startLine !== b.range.startLine) {
    const isNear = linesOf(a).includes(b.range.startLine) || linesOf(b).includes(a.range.startLine);
    return isNear && isSameTool && one.rule === other.rule && isSameHeadline();
  }
  if ((codeOf(a) !== '' && codeOf(a) === codeOf(b)) || descriptionOf(a) === descriptionOf(b)) return true;
  return isSameTool && (one.rule !== '' && other.rule !== '' ? one.rule === other.rule : isSameHeadline());
}

export function headlineOf(marker: MarkerDraft): string {
  return descriptionOf(marker).replace(/\n.*/s, '');
}

/** The lines where a marker's twin may start. oxlint's extension may choose any of a finding's places. */
function linesOf(marker: MarkerDraft): (number | undefined)[] {
  const others = sourceOf(marker) === 'oxlint' ? (marker.details?.related ?? []) : [];
  return [marker, ...others].map(({ range }) => range?.startLine);
}

/** Maps each of a file's findings to the live diagnostic that reports the same problem, if there is one. */
export function twinsAmong(markers: readonly Marker[], aliases?: Aliases): Map<Marker, Marker> {
  const live = groupBy(markers.filter(isMirrored), lineOf);
  const twins = new Map<Marker, Marker>();

  // Each live problem stands for one finding of each report. Tools do not always agree on the column.
  for (const findings of groupBy(markers.filter(isReported), ({ owner }) => owner).values()) {
    const taken = new Set<Marker>();
    for (const needsColumn of [true, false]) {
      for (const finding of findings.filter((candidate) => !twins.has(candidate))) {
        const twin = linesOf(finding)
          .flatMap((line) => live.get(line) ?? [])
          .find(
            (other) =>
              !taken.has(other) &&
              areTwins(finding, other, aliases) &&
              (!needsColumn || columnOf(other) === columnOf(finding)),
          );
        if (!twin) continue;
        taken.add(twin);
        twins.set(finding, twin);
      }
    }
  }
  return twins;
}

/** The markers of one file that are hidden as duplicates of another. */
export function repeatsAmong(
  markers: readonly Marker[],
  aliases?: Aliases,
  twins = twinsAmong(markers, aliases),
): Set<Marker> {
  const repeats = new Set(twins.keys());

  // While markers.json is open, the JSON extension reports its mistakes too, from our schema.
  for (const mistake of markers.filter(({ owner }) => owner === Owner.config)) {
    for (const other of markers.filter(isMirrored))
      if (lineOf(other) === lineOf(mistake) && columnOf(other) === columnOf(mistake)) repeats.add(other);
  }
  return repeats;
}

/** Whether a marker and all its twins are hints. An extension's hint must not hide its tool's problem. */
export function isMereHint({ attributes, twins = [] }: Marker): boolean {
  return attributes.severity === 'hint' && twins.every(({ severity }) => severity === 'hint');
}

/** One copy of the marker for each twin, with that twin's attributes. */
export function asTwins(marker: Marker): Marker[] {
  return (marker.twins ?? []).map((attributes) => ({ ...marker, attributes }));
}

function lineOf({ range }: Marker): number | undefined {
  return range?.startLine;
}

function columnOf({ range }: Marker): number | undefined {
  return range?.startColumn;
}
