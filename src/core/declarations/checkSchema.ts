import * as z from 'zod';
import { problemMatchersSchema } from './problemMatcherSchema';
import { globs, id, oneOrMany, severity } from './schemaParts';

export const DEFAULT_CHECK_SECONDS = 600;

const command = z.union([z.string().min(1), z.array(z.string()).min(1)]);
const pattern = z.string().max(2000);
const exitCodes = z.array(z.number().int());
const columnUnit = z.enum(['utf16', 'codePoints', 'bytes', 'tabs', 'display']);

const signSchema = z.strictObject({
  code: pattern
    .optional()
    .describe('A regular expression for the whole code of a finding. "" is for one with no code.'),
  message: pattern.optional().describe('A regular expression for a part of a finding’s message.'),
  severity: severity.optional().describe('The severity of the finding.'),
  files: globs.optional().describe('Globs of the file that the finding is in.'),
  output: pattern.optional().describe('A regular expression for a line of the output, in place of a finding.'),
  reason: z.string().min(1).describe('What it means for the user, such as "It could not parse a file."'),
});

const options = z.array(z.string()).min(1);

const fixSchema = z.strictObject({
  options: options.optional().describe('What makes "command" fix the files. They are put before its ${files}.'),
  command: options.optional().describe('A command that fixes the files that ${files} stands for, if options cannot.'),
  unsafe: options.optional().describe('Further options that also apply its unsafe fixes.'),
  only: options.optional().describe('Options that limit it to a rule. They are repeated for each ${rule}.'),
  except: options.optional().describe('Options that leave a rule out. They are repeated for each ${rule}.'),
  unstated: z
    .boolean()
    .optional()
    .describe('Its output does not say what it can fix safely, so that is tried on a copy after each run.'),
});

const commentText = z.string().min(1).max(200);

const ignoreCommentSchema = z.strictObject({
  above: commentText
    .optional()
    .describe('The text of a comment on the line above, without "//" or the like. ${rules} stands for the rules.'),
  atEnd: commentText
    .optional()
    .describe('The same for the end of the line, such as "noqa: ${rules}". It is used where "above" cannot be.'),
  separator: z.string().min(1).max(20).optional().describe('What stands between two rules. Default: ", ".'),
  covers: z
    .enum(['line', 'code', 'statement'])
    .optional()
    .describe(
      'What it counts for: one line (the default), the next code after any comments, or all lines that a string or a continuation joins.',
    ),
  first: z.boolean().optional().describe('It must come before any other comment at the end of the line.'),
  inTemplates: z.boolean().optional().describe('It also counts in the markup of HTML, Vue, Svelte and Astro files.'),
  except: pattern.optional().describe('A regular expression for the whole codes that it cannot silence.'),
});

const extensionSchema = z.strictObject({
  id: id.describe('The id of the extension, such as "dbaeumer.vscode-eslint".'),
  source: id.describe('The source of its diagnostics.'),
  languages: z.array(id).describe('The ids of the languages that it checks.'),
  commandPrefix: id.describe('How the ids of its commands begin. A fork is recognised by this.'),
  enabledBy: id.optional().describe('The setting that switches it off.'),
});

/** A tool, whether the catalog, a team, a user or another extension declares it. */
export const checkSchema = z.strictObject({
  id: id.describe('Its name, which stays the same.'),
  tool: id
    .optional()
    .describe('A built-in tool, such as "eslint", that supplies the keys about output that you leave out.'),
  title: id.optional().describe('Its name in messages. Default: the id.'),

  configs: z
    .array(id)
    .min(1)
    .optional()
    .describe('Run it only where one of these files is. "pyproject.toml#tool.x" stands for a section of a file.'),
  npmPackages: z.array(id).optional().describe('The npm packages that bring its program.'),
  pythonPackage: id.optional().describe('The Python package that brings its program.'),
  install: id.optional().describe('How to get it, as a sentence, if no package brings it.'),

  command: command.describe(
    'A shell command, or a program and its arguments. ${file} stands for the saved or active file, and the argument ${files} for all that "files" matches.',
  ),
  fileCommand: command.optional().describe('What to run instead when one file is saved. ${file} stands for that file.'),
  dependsOn: z
    .enum(['file', 'project'])
    .optional()
    .describe(
      'What a file’s findings depend on. With "file", only changed files are checked again. With either, the check is skipped while nothing has changed.',
    ),
  configFiles: globs
    .optional()
    .describe(
      'Other files that its findings depend on, besides "configs". A name with no "/" counts in its folder, below and above.',
    ),
  runOn: oneOrMany(z.enum(['manual', 'save', 'open']))
    .optional()
    .describe('Run it on saving a file, or on opening the workspace. It can always be run by hand.'),
  files: globs.optional().describe('The files that it checks. A change to one can run it. Default: all.'),
  cwd: z.string().optional().describe('The folder to run it in, relative to the workspace folder.'),
  env: z
    .record(z.string(), z.string())
    .optional()
    .describe('Environment variables. Here and in a list command, ${cache} stands for a folder outside the project.'),
  timeout: z
    .number()
    .positive()
    .max(86_400)
    .optional()
    .describe(`After how many seconds it is stopped. Default: ${DEFAULT_CHECK_SECONDS}.`),

  report: z.string().optional().describe('The file that it writes, relative to "cwd". Default: its output is read.'),
  format: oneOrMany(id)
    .optional()
    .describe('What it writes: "text", or a format such as "sarif" or "checkstyle". Default: it is recognised.'),
  encoding: id
    .optional()
    .describe(
      'The encoding of what it writes, such as "cp850" or "shiftjis". Default: UTF-8 for a built-in tool and for JSON and XML, otherwise "files.encoding".',
    ),
  problemMatcher: problemMatchersSchema.optional(),
  source: id.optional().describe('The source of its findings. Default: what the output or the command shows.'),
  severity: severity.optional().describe('The severity of a line of text that states none.'),
  columns: columnUnit.optional().describe('What its columns count.'),
  columnsByCode: z
    .record(pattern, columnUnit)
    .optional()
    .describe('Exceptions to "columns", each under a regular expression for the whole code.'),
  skipIgnored: z.boolean().optional().describe('Leave out its findings in files that Git ignores.'),

  exitCodes: z
    .strictObject({
      clean: exitCodes.optional().describe('It has checked everything, and may have found nothing. Default: 0.'),
      findings: exitCodes.optional().describe('It has checked everything, and found something.'),
      stoppedEarly: exitCodes.optional().describe('Its findings are true, but not all.'),
    })
    .optional()
    .describe('What its exit codes mean. With "clean" or "findings", any code that is not listed is a failure.'),
  stoppedEarly: z
    .array(signSchema)
    .optional()
    .describe('Findings or lines that show that it did not check everything.'),

  fix: fixSchema
    .optional()
    .describe('How it fixes. With neither "options" nor "command", the edits in its output are applied in rounds.'),
  unformatted: pattern
    .optional()
    .describe('Makes it a formatter: a regular expression for a line that names an unformatted file, in its group.'),
  ignoreComment: ignoreCommentSchema.optional().describe('Its comment for ignoring a problem on one line.'),

  aliases: z.array(id).optional().describe('Other sources under which its problems are reported, as by its extension.'),
  extension: extensionSchema.optional().describe('Its VS Code extension, whose answer Check Files waits for.'),
});

export type CheckDeclaration = z.infer<typeof checkSchema>;
export type StopSign = z.infer<typeof signSchema>;
export type Fixer = z.infer<typeof fixSchema>;
export type IgnoreComment = z.infer<typeof ignoreCommentSchema>;
