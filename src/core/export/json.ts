import type { Folders } from '../markers/folders';
import { publicAttributesOf, type Marker } from '../markers/marker';

/** One array. Lines and columns count from 1, and are absent where there is none. */
export function toJson(markers: readonly Marker[], folders: Folders): string {
  const items = markers.map((marker) => {
    const { type, resource, range, unplaced, details } = marker;
    return {
      type,
      path: folders.placeOf(resource).path,
      folder: folders.all.length > 1 ? folders.placeOf(resource).folder?.name : undefined,
      line: range && range.startLine + 1,
      column: range && range.startColumn + 1,
      attributes: publicAttributesOf(marker),
      excerpt: details?.excerpt,
      unplaced: unplaced || undefined,
    };
  });
  return `${JSON.stringify(items, null, 2)}\n`;
}
