import * as z from 'zod';
import { globs, id, oneOrMany } from './schemaParts';

export const DEFAULT_CHECK_SECONDS = 600;

export const reportSchema = z.strictObject({
  files: globs.describe('The report files, as globs. They are found and watched even in ignored folders.'),
  base: z.string().optional().describe('The folder that the tool ran in, if relative paths are ambiguous without it.'),
});

export const checkSchema = z.strictObject({
  id: id.describe('Its name in menus and messages.'),
  command: z
    .union([z.string().min(1), z.array(z.string()).min(1)])
    .describe('A shell command, or a program and its arguments. ${file} stands for the saved or active file.'),
  runOn: oneOrMany(z.enum(['manual', 'save', 'open']))
    .optional()
    .describe('Run it on saving a file, or on opening the workspace. It can always be run by hand.'),
  files: globs.optional().describe('The files whose saving runs it. Default: all.'),
  cwd: z.string().optional().describe('The folder to run it in, relative to the workspace folder.'),
  report: z.string().optional().describe('The file that it writes, relative to "cwd". Default: its output is read.'),
  timeout: z
    .number()
    .positive()
    .max(86_400)
    .optional()
    .describe(`After how many seconds it is stopped. Default: ${DEFAULT_CHECK_SECONDS}.`),
});

export const pathMappingSchema = z.strictObject({
  from: z.string().describe('The start of a path as reports write it, such as "/builds/shop".'),
  to: z.string().describe('The folder that it means here, relative to the workspace folder.'),
});

export type ReportDeclaration = z.infer<typeof reportSchema>;
export type CheckDeclaration = z.infer<typeof checkSchema>;
export type PathMapping = z.infer<typeof pathMappingSchema>;
