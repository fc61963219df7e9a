import { declaredUnder, type Contribution, type Declared, type Report } from '../declarations/contribution';
import type { Declaration } from '../declarations/schema';
import type { Folders } from '../markers/folders';
import { Owner, type Marker } from '../markers/marker';
import { isAtOrUnder } from '../markers/resource';
import { asFormerly } from '../tools/names';
import { allOf, codeIs, descriptionMatches, fileMatches, sourceIs } from './conditions';

export type Suppression = Declared<Declaration<'suppressions'>>;

/** The first suppression that covers a marker. */
export type Suppressions = (marker: Marker) => Suppression | undefined;

export function resolveSuppressions(sources: readonly Contribution[], folders: Folders, report: Report): Suppressions {
  const all = declaredUnder(sources, 'suppressions').flatMap((declared) => {
    const { source, code, files } = declared.value;
    const message = descriptionMatches(declared, 'message', report);
    if (message === null) return [];
    const conditions = [sourceIs(source), codeIs(code), fileMatches(files, folders), message];
    if (conditions.every((condition) => condition === undefined)) {
      report(declared, [], 'A suppression needs at least one of "source", "code", "message" and "files".');
      return [];
    }
    const { folder } = declared.source;
    const isInFolder = (marker: Marker): boolean => folder === undefined || isAtOrUnder(marker.resource, folder);
    return [{ declared, covers: allOf([...conditions, isInFolder]) }];
  });
  const covering = (marker: Marker | undefined) => marker && all.find(({ covers }) => covers(marker))?.declared;
  return (marker) => {
    const declared =
      all.length > 0 && isSuppressible(marker) ? (covering(marker) ?? covering(asFormerly(marker))) : undefined;
    return declared ?? (marker.isBaselined ? BY_BASELINE : undefined);
  };
}

/** Stands for the baseline, which hides problems just as a suppression does. */
const BY_BASELINE: Suppression = {
  value: { reason: 'It is in the baseline.' },
  source: { origin: 'the baseline', declarations: {} },
  path: [],
};

/** Whether a marker stays out of the editor and of bulk fixes. */
export function isHidden(marker: Marker, { suppressionOf }: { readonly suppressionOf: Suppressions }): boolean {
  return (
    marker.unplaced || marker.isRepeat === true || marker.isDropped === true || suppressionOf(marker) !== undefined
  );
}

/** Whether a baseline records and hides a marker: a tool's problem that no suppression already covers. */
export function isBaselineMatter(marker: Marker, { suppressionOf }: { readonly suppressionOf: Suppressions }): boolean {
  const isToolsProblem =
    marker.attributes.severity !== undefined && marker.owner !== Owner.user && isSuppressible(marker);
  return isToolsProblem && (suppressionOf(marker) ?? BY_BASELINE) === BY_BASELINE;
}

/** Silencing a folder must hide neither the user's own bookmarks and tasks there nor mistakes in markers.json. */
export function isSuppressible({ owner, attributes }: Marker): boolean {
  return !owner.startsWith(Owner.config) && (owner !== Owner.user || attributes.severity !== undefined);
}
