import * as z from 'zod';
import { color, icon } from './annotationSchema';
import { globs, priority } from './schemaParts';

export const tagSchema = z.strictObject({
  name: z
    .string()
    .max(40)
    .regex(/^\S(.*\S)?$/, 'Expected a word such as "TODO", with no space around it')
    .describe('The word that makes a comment a task.'),
  priority: priority.optional().describe('Default: "normal".'),
  icon: icon.optional().describe('A codicon name, an image file relative to the workspace folder, or false.'),
  color: color.optional().describe('A colour such as "#ffcc00", or a theme colour such as "charts.blue".'),
  ignoreCase: z.boolean().optional().describe('Find it in any letter case. Default: false.'),
});

export const tasksSchema = z.strictObject({
  enabled: z.boolean().optional().describe('Whether files are searched for tasks. Default: true.'),
  tags: z.array(tagSchema).optional().describe('Replaces the default tags: TODO, FIXME, XXX, HACK and BUG.'),
  files: globs.optional(),
  checkboxes: z.boolean().optional().describe('Whether Markdown checkboxes are tasks. Default: true.'),
});

export type TagDeclaration = z.infer<typeof tagSchema>;
export type TasksDeclaration = z.infer<typeof tasksSchema>;
