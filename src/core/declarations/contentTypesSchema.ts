import * as z from 'zod';
import { globs, id, oneOrMany } from './schemaParts';

const mark = z.string().min(1).max(40);

const commentsSchema = z.strictObject({
  line: oneOrMany(mark).optional().describe('What starts a comment that ends with its line, such as "//".'),
  block: z.tuple([mark, mark]).optional().describe('What opens and closes a comment, such as ["/*", "*/"].'),
  nested: z.boolean().optional().describe('Whether a block comment can hold another. Default: false.'),
  strings: z.array(mark).optional().describe('The quotes of strings, which hold no comments. Default: ["\\""].'),
});

export const contentTypeSchema = z.strictObject({
  id: id.describe('A new id, or a language id such as "python" to give that language more files.'),
  name: z.string().optional().describe('A label for people who read this file.'),
  extensions: oneOrMany(id).optional().describe('File extensions, such as ".tpl", in any letter case.'),
  fileNames: oneOrMany(id).optional().describe('Whole file names, such as "Jenkinsfile", in any letter case.'),
  files: globs.optional(),
  firstLine: id.optional().describe('A regular expression for the first line of files whose names do not tell.'),
  base: id.optional().describe('The content type that this is a kind of. Its comments, charset and rules apply.'),
  comments: commentsSchema.optional().describe('How comments are written. Default: as in the base.'),
  charset: id.optional().describe('The encoding of files that do not state their own, as in "files.encoding".'),
  fallback: z.boolean().optional().describe('Claim only files that no other content type claims. Default: false.'),
});

export type ContentTypeDeclaration = z.infer<typeof contentTypeSchema>;
