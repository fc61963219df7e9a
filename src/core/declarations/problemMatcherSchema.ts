import * as z from 'zod';
import { oneOrMany } from './schemaParts';

export const MATCHER_NAMES = [
  '$tsc',
  '$tsc-watch',
  '$gulp-tsc',
  '$eslint-stylish',
  '$eslint-compact',
  '$jshint',
  '$jshint-stylish',
  '$msCompile',
  '$lessc',
  '$lessCompile',
  '$node-sass',
  '$go',
  '$gcc',
  '$rustc',
] as const;

// Not an enum, so that a mistyped name gets a suggestion.
const name = z.string().meta({ examples: [...MATCHER_NAMES] });
const group = (what: string) => z.int().min(0).optional().describe(`The number of the capture group with ${what}.`);
const ignored = z.unknown().optional().describe('Accepted as in tasks.json, and ignored.');

const patternSchema = z.strictObject({
  regexp: z.string().min(1).describe('A JavaScript regular expression for one line.'),
  kind: z
    .enum(['location', 'file'])
    .optional()
    .describe('"file" if findings are about a whole file. Only the first pattern of a list has it.'),
  file: group('the path. Default in a single pattern: 1'),
  location: group('"line", "line,column" or "line,column,endLine,endColumn"'),
  line: group('the line. Default in a single pattern: 2'),
  column: group('the column. Default in a single pattern: 3'),
  endLine: group('the last line'),
  endColumn: group('the column after the end'),
  severity: group('the severity'),
  code: group('the code'),
  message: group('the message. Default in a single pattern: 0, all that was matched'),
  loop: z.boolean().optional().describe('In the last pattern of a list: each further line that matches is a finding.'),
});

const locationKind = z.enum(['relative', 'absolute', 'autoDetect', 'autodetect', 'search']);
const searchSchema = z.strictObject({
  include: oneOrMany(z.string()).optional().describe('The folders to search, in order. Default: the workspace folder.'),
  exclude: oneOrMany(z.string()).optional().describe('The folders to leave out.'),
});

const matcherSchema = z.strictObject({
  base: name.optional().describe('A named matcher, such as "$tsc", which gives the keys that this one leaves out.'),
  source: z.string().optional().describe('The source of its findings. Default: the owner, or else the tool.'),
  owner: z.string().optional().describe('The source of its findings, if there is no "source".'),
  severity: z
    .enum(['error', 'warning', 'info'])
    .optional()
    .describe('For findings whose line states none. Default: "error".'),
  fileLocation: z
    .union([locationKind, z.tuple([locationKind, z.union([z.string(), searchSchema]).optional()])])
    .optional()
    .describe('How paths are meant, such as ["relative", "${workspaceFolder}/web"].'),
  pattern: z
    .union([name, patternSchema, z.array(patternSchema).min(1)])
    .optional()
    .describe('A pattern for one line, a list of them for lines in a row, or the name of a matcher that has it.'),
  name: ignored,
  label: ignored,
  applyTo: ignored,
  background: ignored,
  watching: ignored,
  watchedTaskBeginsRegExp: ignored,
  watchedTaskEndsRegExp: ignored,
});

const nameOrMatcher = z.union([name, matcherSchema]);

export const problemMatchersSchema = oneOrMany(nameOrMatcher).describe(
  'How to read lines that no built-in layout knows, as in tasks.json: a name such as "$tsc", a matcher, or a list of them.',
);

export type MatcherName = (typeof MATCHER_NAMES)[number];
export type MatcherPatternDeclaration = z.infer<typeof patternSchema>;
export type MatcherDeclaration = z.infer<typeof matcherSchema>;
export type ProblemMatchers = z.infer<typeof problemMatchersSchema>;
