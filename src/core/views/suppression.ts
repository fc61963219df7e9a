import { getOrCreate, listOf, memoize } from '../collections';
import { declaredUnder, type Contribution, type Declared, type ReportMistake } from '../declarations/contribution';
import type { Declaration } from '../declarations/schema';
import type { Folders } from '../model/markers/folders';
import { isMirrored, Owner, type Attributes, type Marker } from '../model/markers/marker';
import { formatNumber } from '../model/text/wording';
import { isAtOrUnder } from '../paths';
import { asTwins } from '../sources/tools/duplicateProblems';
import { asFormerly, catalogSourceOf, kindOf } from '../sources/tools/sourcesAndCodes';
import { allOf, codeIs, descriptionMatches, fileMatches, sourceIs, type Condition } from './conditions';

type Suppression = Declared<Declaration<'suppressions'>>;

export interface Suppressions {
  /** The first suppression that covers a marker. */
  readonly suppressionOf: (marker: Marker) => Suppression | undefined;
  /** Every suppression that hides the problem, as reported by any of its producers. */
  readonly suppressionsOf: (marker: Marker) => Suppression[];
}

export function resolveSuppressions(
  sources: readonly Contribution[],
  folders: Folders,
  report: ReportMistake,
): Suppressions {
  const all = declaredUnder(sources, 'suppressions').flatMap((declared) => {
    const message = descriptionMatches(declared, 'message', report);
    if (message === null) return [];
    const conditions = [isNamedBy(declared.value), fileMatches(declared.value.files, folders), message];
    if (conditions.every((condition) => condition === undefined)) {
      report(declared, [], 'A suppression needs at least one of "source", "code", "message" and "files".');
      return [];
    }
    const { folder } = declared.source;
    const isInFolder = (marker: Marker): boolean => folder === undefined || isAtOrUnder(marker.resource, folder);
    return [{ declared, covers: allOf([...conditions, isInFolder]) }];
  });
  const covering = (marker: Marker | undefined) => marker && all.find(({ covers }) => covers(marker))?.declared;
  // A live diagnostic is hidden with its twin finding, but not the reverse: the command line has no live diagnostics.
  const coveringTwin = (marker: Marker) =>
    marker.twins && isMirrored(marker) ? asTwinsOfKind(marker).map(covering).find(Boolean) : undefined;
  return {
    suppressionOf(marker) {
      const declared =
        all.length > 0 && isSuppressible(marker)
          ? (covering(marker) ?? covering(asFormerly(marker)) ?? coveringTwin(marker))
          : undefined;
      return declared ?? (marker.isBaselined ? BY_BASELINE : undefined);
    },
    suppressionsOf(marker) {
      const forms = isSuppressible(marker) ? [marker, asFormerly(marker) ?? marker, ...asTwinsOfKind(marker)] : [];
      const found = all.filter(({ covers }) => forms.some(covers)).map(({ declared }) => declared);
      return marker.isBaselined ? [...found, BY_BASELINE] : found;
    },
  };
}

/** Matches the source and code as written, or another spelling of the same rule. */
function isNamedBy({ source, code, message }: Declaration<'suppressions'>): Condition | undefined {
  const [hasSource, hasCode] = [sourceIs(source), codeIs(code)];
  // A source alone is matched literally: "rust-analyzer" must not hide all of rustc's errors in CI.
  if (!hasSource || (!hasCode && !message)) return hasSource ?? hasCode;
  const nameOf = hasCode ? kindOfNames : (names: Attributes) => catalogSourceOf({ type: 'problem', attributes: names });
  const codes = hasCode ? listOf(code) : [''];
  const wanted = new Set(
    listOf(source).flatMap((name) => codes.flatMap((one) => nameOf({ source: name, code: one }) ?? [])),
  );
  const isAsWritten = allOf([hasSource, hasCode]);
  // This runs for each suppression and marker, and markers share few names.
  const answersFor = memoize<unknown, Map<unknown, boolean>>(() => new Map());
  return (marker) => {
    const { attributes } = marker;
    const answer = (): boolean => isAsWritten(marker) || wanted.has(nameOf(attributes) ?? '');
    return getOrCreate(answersFor(attributes.source), attributes.code, answer);
  };
}

function kindOfNames(attributes: Attributes): string {
  return kindOf({ type: 'problem', attributes });
}

/** The marker's twins for the same rule. Suppressing one tool must not suppress another tool that agrees with it. */
function asTwinsOfKind(marker: Marker): Marker[] {
  return asTwins(marker).filter(({ attributes }) => kindOfNames(attributes) === kindOfNames(marker.attributes));
}

/** Stands for the baseline, which hides problems just as a suppression does. */
const BY_BASELINE: Suppression = {
  value: { reason: 'It is in the baseline.' },
  source: { origin: 'the baseline', declarations: {} },
  path: [],
};

/** Whether a marker stays out of the editor and of bulk fixes. */
export function isHidden(marker: Marker, { suppressionOf }: Pick<Suppressions, 'suppressionOf'>): boolean {
  return (
    marker.unplaced || marker.isRepeat === true || marker.isDropped === true || suppressionOf(marker) !== undefined
  );
}

/** How many problems the baseline hides, and how many suppressions do. */
export interface HiddenCounts {
  readonly baselined: number;
  readonly suppressed: number;
}

export function hiddenCountsOf(
  markers: readonly Marker[],
  { suppressionOf }: Pick<Suppressions, 'suppressionOf'>,
): HiddenCounts {
  const reasons = markers.flatMap((marker) => suppressionOf(marker) ?? []);
  const baselined = reasons.filter((reason) => reason === BY_BASELINE).length;
  return { baselined, suppressed: reasons.length - baselined };
}

/** "10 hidden by the baseline and 2 by suppressions" */
export function describeHidden({ baselined, suppressed }: HiddenCounts): string {
  const parts = Object.entries({ 'the baseline': baselined, suppressions: suppressed }).filter(
    ([, count]) => count > 0,
  );
  return parts.map(([why, count], at) => `${formatNumber(count)} ${at === 0 ? 'hidden ' : ''}by ${why}`).join(' and ');
}

/** Whether a baseline records and hides a marker: a tool's problem that no suppression already covers. */
export function belongsInBaseline(marker: Marker, { suppressionOf }: Pick<Suppressions, 'suppressionOf'>): boolean {
  const isToolsProblem =
    marker.attributes.severity !== undefined && marker.owner !== Owner.user && isSuppressible(marker);
  return isToolsProblem && (suppressionOf(marker) ?? BY_BASELINE) === BY_BASELINE;
}

/** Silencing a folder must hide neither the user's own bookmarks and tasks there nor mistakes in markers.json. */
export function isSuppressible({ owner, attributes }: Marker): boolean {
  return !owner.startsWith(Owner.config) && (owner !== Owner.user || attributes.severity !== undefined);
}
