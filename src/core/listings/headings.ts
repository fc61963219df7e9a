import { fileOf } from '../markers/cells';
import { parentOf, type Resource } from '../markers/resource';
import type { Group } from './group';

/** A folder whose only child is a folder shares one row with that child, as in the Explorer. */
function isJoined({ entry, children }: Group): boolean {
  return entry.isFolder === true && children.length === 1 && children[0]?.entry.isFolder === true;
}

/** The innermost of the groups that share a row. */
export function shownAs(group: Group): Group {
  return isJoined(group) && group.children[0] ? shownAs(group.children[0]) : group;
}

/** The outermost of the groups that share a row. */
export function startOfRow(group: Group): Group {
  return group.parent && isJoined(group.parent) ? startOfRow(group.parent) : group;
}

export function labelOfRow(group: Group): string {
  const { parent, entry } = group;
  return parent && isJoined(parent) ? `${labelOfRow(parent)}/${entry.label}` : entry.label;
}

export function isFileHeading({ grouping, entry }: Group): boolean {
  return grouping?.id === 'file' || (entry.resource !== undefined && !entry.isFolder);
}

/** The file or folder that a heading stands for. */
export function placeOfHeading(group: Group): Resource | undefined {
  const id = group.grouping?.id;
  if (id !== 'file' && id !== 'folder') return group.entry.resource;
  const [marker] = group.sample(1);
  return marker && (id === 'file' ? fileOf(marker.resource) : parentOf(fileOf(marker.resource)));
}
