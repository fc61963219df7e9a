import type { Finding } from '../markers/finding';
import type { Range } from '../text/range';
import { oneLine } from '../text/wording';
import { BOXES } from './checkboxes';
import { MAX_MESSAGE_LENGTH, type Tag, type Task } from './task';

const MAX_NAME_LENGTH = 80;

/** A tag in a group is listed under the group's name. The written tag stays in the details, for styling. */
export function findingOf(task: Task, range: Range, tags: readonly Tag[]): Finding {
  const { message, tag, priority, done, owner, subTag, isCheckbox } = task;
  const { group, isUnlisted } = tags.find(({ name }) => name === tag) ?? {};
  const isBoxInComment = !isCheckbox && BOXES.includes(tag);
  const tagLength = task.tagLength ?? (isBoxInComment ? tag.length : undefined);
  const attributes = {
    message: oneLine(message, MAX_MESSAGE_LENGTH),
    tag: group ?? tag,
    priority,
    done: done || (isBoxInComment && tag !== '[ ]'),
    ...(owner && { owner: oneLine(owner, MAX_NAME_LENGTH) }),
    ...(subTag && { subTag: oneLine(subTag, MAX_NAME_LENGTH) }),
    userEditable: false,
  };
  if (group === undefined && tagLength === undefined && !isUnlisted) return { type: 'task', range, attributes };
  return { type: 'task', range, attributes, details: { tag, tagLength, isUnlisted } };
}
