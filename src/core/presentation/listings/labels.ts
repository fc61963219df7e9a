import { numberOf } from '../../bookmarks/bookmark';
import type { Folders } from '../../model/markers/folders';
import { attributeText, descriptionOf, type Marker } from '../../model/markers/marker';
import { cellOf } from '../../model/markers/notebookCells';
import type { Resource } from '../../model/markers/resource';
import type { TypeHierarchy } from '../../model/markers/typeHierarchy';
import { formatNumber, oneLine } from '../../model/text/wording';
import type { Listing } from './listing';
import type { ViewPlan } from './viewPlan';

/** "340", or "12 of 340" while filters hide some. */
export function countOf({ root, total }: Listing): string {
  return root.size === total ? formatNumber(total) : `${formatNumber(root.size)} of ${formatNumber(total)}`;
}

/** Describes what narrows a view: places, filters and search. Empty if nothing does. */
export function narrowingOf({ within, hidden, only, filters, matchAll, search }: ViewPlan, folders: Folders): string {
  const named = (lead: string, places: readonly Resource[] = []): string =>
    places.length > 0 ? `${lead} ${places.map((place) => folders.placeOf(place).label).join(', ')}` : '';
  const places = [named('In', within), named('Only', only), named('Without', hidden)];
  const names = filters.map(({ name }) => name).join(matchAll ? ' and ' : ' or ');
  return oneLine([...places, names, search && `Search: ${search}`].filter(Boolean).join(' · '));
}

/** Says why a view's filters may show too much or too little. Empty if their results are certain. */
export function doubtOf({ doubt, doubtAboutHidden }: ViewPlan): string {
  const why = doubt();
  return [why !== undefined && `Not known, so more may show: ${why}`, doubtAboutHidden()].filter(Boolean).join(' ');
}

export function narrowingAndDoubtOf(plan: ViewPlan, folders: Folders): string {
  return [narrowingOf(plan, folders), doubtOf(plan)].filter(Boolean).join(' · ');
}

/** One line that is never empty. */
export function titleOf(marker: Marker, { types, folders }: { types: TypeHierarchy; folders: Folders }): string {
  const title =
    oneLine(descriptionOf(marker)) ||
    (marker.range ? types.nameOf(marker.type) : folders.placeOf(marker.resource).name);
  const number = numberOf(marker);
  return number !== undefined && types.isSubtype(marker.type, 'bookmark') ? `[${number}] ${title}` : title;
}

/** "src/cart.ts:12", or "model.ipynb:cell 2:12" */
export function addressOf({ resource, range }: Pick<Marker, 'resource' | 'range'>, folders: Folders): string {
  const cell = cellOf(resource);
  const label = folders.placeOf(resource).label + (cell === undefined ? '' : `:cell ${cell}`);
  return range ? `${label}:${range.startLine + 1}` : label;
}

const MAX_NAME_LENGTH = 20;

/** "cart.ts:12", or under a file's heading "12": short enough to lead a row in a narrow side bar. */
export function shortAddressOf(
  { resource, range }: Pick<Marker, 'resource' | 'range'>,
  folders: Folders,
  isUnderFile: boolean,
): string {
  const { name } = folders.placeOf(resource);
  const short = name.length > MAX_NAME_LENGTH ? `${name.slice(0, 8)}…${name.slice(9 - MAX_NAME_LENGTH)}` : name;
  const cell = cellOf(resource);
  return [!isUnderFile && short, cell && `cell ${cell}`, range && range.startLine + 1].filter(Boolean).join(':');
}

/** "ts(2304)", as VS Code writes it, or whichever half there is. */
export function originOf(marker: Marker): string {
  const source = attributeText(marker, 'source');
  const code = attributeText(marker, 'code');
  return source && code ? `${source}(${code})` : (source ?? code ?? '');
}
