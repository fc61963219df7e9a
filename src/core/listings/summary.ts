import { numberOf } from '../bookmarks/bookmark';
import type { Folders } from '../markers/folders';
import { attributeText, descriptionOf, type Marker } from '../markers/marker';
import type { TypeHierarchy } from '../markers/typeHierarchy';
import { formatNumber, oneLine } from '../text/wording';
import type { Listing } from './listing';
import type { Plan } from './plan';

/** "340", or "12 of 340" while filters hide some. */
export function countOf({ root, total }: Listing): string {
  return root.size === total ? formatNumber(total) : `${formatNumber(root.size)} of ${formatNumber(total)}`;
}

/** In words, what keeps markers out of a view. Empty if nothing does. */
export function narrowingOf({ within, filters, matchAll, search }: Plan, folders: Folders): string {
  const places = within?.map((resource) => folders.placeOf(resource).label).join(', ');
  const names = filters.map(({ name }) => name).join(matchAll ? ' and ' : ' or ');
  return oneLine([places && `In ${places}`, names, search && `Search: ${search}`].filter(Boolean).join(' · '));
}

/** One line that is never empty. */
export function titleOf(marker: Marker, { types, folders }: { types: TypeHierarchy; folders: Folders }): string {
  const title =
    oneLine(descriptionOf(marker)) ||
    (marker.range ? types.nameOf(marker.type) : folders.placeOf(marker.resource).name);
  const number = numberOf(marker);
  return number !== undefined && types.isSubtype(marker.type, 'bookmark') ? `[${number}] ${title}` : title;
}

/** "src/cart.ts:12" */
export function addressOf({ resource, range }: Pick<Marker, 'resource' | 'range'>, folders: Folders): string {
  const { label } = folders.placeOf(resource);
  return range ? `${label}:${range.startLine + 1}` : label;
}

/** "ts(2304)", as VS Code writes it, or whichever half there is. */
export function originOf(marker: Marker): string {
  const source = attributeText(marker, 'source');
  const code = attributeText(marker, 'code');
  return source && code ? `${source}(${code})` : (source ?? code ?? '');
}
