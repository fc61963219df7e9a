import * as z from 'zod';
import { color, icon } from './annotationSchema';
import { globs, id, oneOrMany, priority } from './schemaParts';

const tagName = z
  .string()
  .max(40)
  .regex(/^\S(.*\S)?$/, 'Expected a word such as "TODO", with no space around it');

export const tagSchema = z.strictObject({
  name: tagName.describe('The word that makes a comment a task.'),
  priority: priority.optional().describe('Default: "normal".'),
  icon: icon.optional().describe('A codicon name, an image file relative to the workspace folder, or false.'),
  gutterIcon: z.boolean().optional().describe('With false, its icon shows in the views only.'),
  color: color.optional().describe('A colour such as "#ffcc00", or a theme colour such as "charts.blue".'),
  ignoreCase: z.boolean().optional().describe('Find it in any letter case. Default: false.'),
  group: tagName.optional().describe('The tag that it is listed under, and takes its priority and look from.'),
  listed: z.boolean().optional().describe('With false, it is coloured in the editor but not listed. Default: true.'),
});

const patternSchema = z.strictObject({
  pattern: z
    .string()
    .min(1)
    .describe('A regular expression. It may have the groups tag, owner, subTag and message. $TAGS is any of the tags.'),
  flags: z.string().optional().describe('"i" ignores letter case, "s" lets . match line ends, "u" or "v" is Unicode.'),
  in: z.enum(['comments', 'code']).optional().describe('Only in comments, or only outside them. Default: anywhere.'),
  tag: tagName.optional().describe('The tag of a match that has no group "tag".'),
  files: globs.optional(),
  contentType: oneOrMany(id).optional().describe('One or more content types, such as "rust".'),
});

export const tasksSchema = z.strictObject({
  enabled: z.boolean().optional().describe('Whether files are searched for tasks. Default: true.'),
  tags: z.array(tagSchema).optional().describe('Replaces the default tags: TODO, FIXME, XXX, HACK and BUG.'),
  position: z
    .enum(['anywhere', 'start', 'patterns'])
    .optional()
    .describe('Where a tag counts: anywhere in a comment (default), at its start, or only where a pattern matches.'),
  patterns: z.array(patternSchema).optional().describe('Regular expressions of your own that find tasks.'),
  subTagPattern: z
    .string()
    .optional()
    .describe('A regular expression for the words after a tag. Its first group is the sub-tag.'),
  files: globs.optional(),
  checkboxes: z.boolean().optional().describe('Whether Markdown checkboxes are tasks. Default: true.'),
  templateCheckboxes: z
    .boolean()
    .optional()
    .describe('Whether the checkboxes in pull request and issue templates are tasks too. Default: false.'),
  prose: z
    .boolean()
    .optional()
    .describe('Whether a tag that starts a line of Markdown, a docstring or POD is a task. Default: true.'),
});

export type TagDeclaration = z.infer<typeof tagSchema>;
export type TaskPatternDeclaration = z.infer<typeof patternSchema>;
export type TasksDeclaration = z.infer<typeof tasksSchema>;
