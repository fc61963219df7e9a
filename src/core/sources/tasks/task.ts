import type { Priority } from '../../model/markers/marker';

export const MAX_MESSAGE_LENGTH = 1000;

export interface Tag {
  readonly name: string;
  readonly priority: Priority;
  readonly ignoreCase: boolean;
  /** The tag counts only as the first word on a line of a comment. */
  readonly startsOnly?: boolean;
  readonly group?: string | undefined;
  readonly isUnlisted?: boolean | undefined;
}

/** A task in a text, between two offsets. */
export interface Task {
  readonly start: number;
  readonly end: number;
  readonly message: string;
  readonly tag: string;
  readonly priority: Priority;
  readonly done: boolean;
  readonly owner?: string | undefined;
  readonly subTag?: string | undefined;
  /** The length of the tag in the text. Set if a pattern found the task. */
  readonly tagLength?: number;
  readonly isCheckbox?: boolean;
}
