// A registry and markers in few words.
import { Folders } from '../../../../../src/core/model/markers/folders';
import type { Marker } from '../../../../../src/core/model/markers/marker';
import { rangeOf } from '../../../../../src/core/model/text/range';
import { buildRegistry } from '../../../../../src/core/registry/registry';

/** `review` reaches `text` in one step, and `problem` in two. */
const markerTypes = [
  { id: 'finding', super: ['problem'] },
  { id: 'review', name: 'Review', super: ['finding', 'text'] },
  { id: 'chore', super: ['task'] },
];

/** One configuration for each of the folders file:///a, file:///b and so on. */
export function registryOf(...configs: object[]) {
  const folders = configs.map((_, index) => ({ name: 'abc'[index], resource: `file:///${'abc'[index]}` }));
  const contributions = configs.map((config, index) => ({
    origin: 'test',
    folder: folders[index].resource,
    declarations: { ...(index === 0 && { markerTypes }), ...config },
  }));
  return buildRegistry(contributions, new Folders(folders));
}

export function marker(type: string, attributes = {}, rest: Partial<Marker> = {}): Marker {
  const place = { resource: 'file:///a/x.txt', range: rangeOf(0, 0, 0, 1) };
  return { id: '', owner: 'scan', type, attributes, createdAt: 0, unplaced: false, ...place, ...rest };
}
