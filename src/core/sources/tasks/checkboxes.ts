import type { Marker } from '../../model/markers/marker';
import { oneLine } from '../../model/text/wording';
import { commentsIn, type Syntax } from '../languages/lexer';
import { MARKDOWN_CODE } from '../languages/syntaxes/markup';
import { commentUntil, raw } from '../languages/tokens';
import { MAX_MESSAGE_LENGTH, type Task } from './task';

export const BOXES = ['[ ]', '[x]', '[X]'];

/** To this syntax, the "comments" are the list items that start with a box. */
const ITEMS: Syntax = [
  ...MARKDOWN_CODE,
  raw('<!--', '-->'),
  commentUntil(/^[ \t>]*(?:(?:[-*+]|\d{1,9}[.)])[ \t]{1,4}){1,9}(?=\[[ xX]\][ \t]+\S)/, /\n|<!--(?<!`<!--)/),
];

/** Where GitHub, GitLab, Gitea, Forgejo and Azure DevOps look for the forms of pull requests and issues. */
const TEMPLATE =
  /(?:^|\/)(?:(?:pull_request|issue)_template(?:\.\w+$|\/)|\.gitlab\/(?:issue|merge_request)_templates\/)/i;

/** Whether a file is an issue or pull request template, whose checkboxes are not tasks. */
export function isFormTemplate(path: string): boolean {
  return TEMPLATE.test(path);
}

/** The checkboxes of a Markdown text, outside its code and comments. Each task starts at its box. */
export function checkboxesIn(text: string): Task[] {
  if (!BOXES.some((box) => text.includes(box))) return [];
  return commentsIn(text, ITEMS).map(({ textStart: start, textEnd }) => {
    const item = text.slice(start, textEnd).trimEnd();
    const tag = item.slice(0, 3).toLowerCase();
    return {
      start,
      end: start + item.length,
      message: item.slice(3),
      tag,
      priority: 'normal',
      done: tag === '[x]',
      isCheckbox: true,
    };
  });
}

/** The position of a task's checkbox, if its line still has the same checkbox and text. */
export function boxOf(
  task: Marker,
  lineAt: (line: number) => string,
): { line: number; column: number; done: boolean } | undefined {
  if (!task.range) return undefined;
  const { startLine: line, startColumn: column } = task.range;
  const [item] = checkboxesIn(lineAt(line));
  const isSame = item?.start === column && oneLine(item.message, MAX_MESSAGE_LENGTH) === task.attributes.message;
  return isSame ? { line, column, done: item.done } : undefined;
}
