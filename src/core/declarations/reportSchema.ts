import * as z from 'zod';
import { problemMatchersSchema } from './problemMatcherSchema';
import { globs, id } from './schemaParts';

export const reportSchema = z.strictObject({
  files: globs.describe('The report files, as globs. They are found and watched even in ignored folders.'),
  base: z.string().optional().describe('The folder that the tool ran in, if relative paths are ambiguous without it.'),
  encoding: id
    .optional()
    .describe(
      'The encoding of the files, such as "cp850" or "shiftjis". Default: UTF-8 for JSON and XML, otherwise "files.encoding".',
    ),
  problemMatcher: problemMatchersSchema.optional(),
});

export const pathMappingSchema = z.strictObject({
  from: z.string().describe('The start of a path as reports write it, such as "/builds/shop".'),
  to: z.string().describe('The folder that it means here, relative to the workspace folder.'),
});

export type ReportDeclaration = z.infer<typeof reportSchema>;
export type PathMapping = z.infer<typeof pathMappingSchema>;
