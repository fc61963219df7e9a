import * as z from 'zod';
import { problemMatchersSchema } from './matcherSchema';
import { globs, id, oneOrMany } from './schemaParts';

export const DEFAULT_CHECK_SECONDS = 600;

export const reportSchema = z.strictObject({
  files: globs.describe('The report files, as globs. They are found and watched even in ignored folders.'),
  base: z.string().optional().describe('The folder that the tool ran in, if relative paths are ambiguous without it.'),
  problemMatcher: problemMatchersSchema.optional(),
});

const command = z.union([z.string().min(1), z.array(z.string()).min(1)]);

export const checkSchema = z.strictObject({
  id: id.describe('Its name in menus and messages.'),
  command: command.describe(
    'A shell command, or a program and its arguments. ${file} stands for the saved or active file, and the argument ${files} for all that "files" matches.',
  ),
  fileCommand: command.optional().describe('What to run instead when one file is saved. ${file} stands for that file.'),
  problemMatcher: problemMatchersSchema.optional(),
  runOn: oneOrMany(z.enum(['manual', 'save', 'open']))
    .optional()
    .describe('Run it on saving a file, or on opening the workspace. It can always be run by hand.'),
  files: globs.optional().describe('The files whose saving runs it. Default: all.'),
  cwd: z.string().optional().describe('The folder to run it in, relative to the workspace folder.'),
  env: z
    .record(z.string(), z.string())
    .optional()
    .describe('Environment variables. Here and in a list command, ${cache} stands for a folder outside the project.'),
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
