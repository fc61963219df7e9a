// What presenters need to know about the markers that `findTasks` makes.
import type { TagDeclaration } from '../declarations/taskSchema';
import { descriptionOf, Owner, type Marker } from '../model/markers/marker';
import { rangeOf, type Range } from '../model/text/range';
import { BOXES } from '../sources/tasks/checkboxes';
import { DOC_TAG } from '../sources/tasks/tagFinder';
import type { Registry } from './registry';

const isFound = ({ owner, type }: Marker): boolean => owner === Owner.scan && type === 'task';

const writtenTagOf = ({ details, attributes }: Marker): string => details?.tag ?? String(attributes.tag);

export function isCheckbox(marker: Marker): boolean {
  return isFound(marker) && BOXES.includes(writtenTagOf(marker)) && marker.details?.tagLength === undefined;
}

/** The declaration of the tag that a task was found by. */
export function tagOf(marker: Marker, { tasks, folders }: Registry): TagDeclaration | undefined {
  if (!isFound(marker)) return undefined;
  const home = folders.placeOf(marker.resource).folder?.resource ?? folders.settingScopes[0] ?? '';
  const name = writtenTagOf(marker);
  const declared = tasks.get(home)?.tags.find((tag) => tag.name === name);
  // A pattern can find tags that are not declared.
  return declared ?? (marker.details?.tagLength === undefined ? undefined : { name });
}

/** The tag or the box that a task's range starts with. */
export function tagRangeOf(marker: Marker, { startLine, startColumn }: Range): Range {
  const tag = writtenTagOf(marker);
  const isDocTag = tag === 'TODO' && /^[@\\]/.test(descriptionOf(marker));
  const length = marker.details?.tagLength ?? (isDocTag ? DOC_TAG : tag).length;
  return rangeOf(startLine, startColumn, startLine, startColumn + length);
}
