// What presenters need to know about the markers that `findTasks` makes.
import type { TagDeclaration } from '../declarations/taskSchema';
import { descriptionOf, Owner, type Marker } from '../markers/marker';
import { BOXES } from '../tasks/checkboxes';
import { DOC_TAG } from '../tasks/tags';
import { rangeOf, type Range } from '../text/range';
import type { Registry } from './registry';

const isFound = ({ owner, type }: Marker): boolean => owner === Owner.scan && type === 'task';

export function isCheckbox(marker: Marker): boolean {
  return isFound(marker) && BOXES.includes(String(marker.attributes.tag));
}

/** The tag that made a comment this task. */
export function tagOf(marker: Marker, { tasks, folders }: Registry): TagDeclaration | undefined {
  const folder = isFound(marker) ? folders.placeOf(marker.resource).folder : undefined;
  return folder && tasks.get(folder.resource)?.tags.find(({ name }) => name === marker.attributes.tag);
}

/** The tag or the box that a task's range starts with. */
export function tagRangeOf(marker: Marker, { startLine, startColumn }: Range): Range {
  const tag = String(marker.attributes.tag);
  const isDocTag = tag === 'TODO' && descriptionOf(marker).startsWith('@');
  return rangeOf(startLine, startColumn, startLine, startColumn + (isDocTag ? DOC_TAG : tag).length);
}
