import * as z from 'zod';
import { attributeValue, globs, id, oneOrMany, severity } from './schemaParts';

const fixSchema = z.strictObject({
  label: id.describe('Its title on the light bulb.'),
  replace: z.string().describe('What replaces the marked text. $1, $<name> and $& stand for what was matched.'),
});

export const ruleSchema = z.strictObject({
  id: id.describe('Becomes the code of its markers.'),
  pattern: z.string().min(1).describe('A JavaScript regular expression. ^ and $ match at every line.'),
  flags: z
    .string()
    .optional()
    .describe('"i" ignores letter case, "s" lets a dot match line ends, and "u" or "v" turns on Unicode mode.'),
  group: z
    .union([z.int().min(0), id])
    .optional()
    .describe('The number or name of the capture group to mark and fix. Default: the whole match.'),
  in: z.enum(['comments', 'code']).optional().describe('Match only in comments, or only outside them.'),
  files: globs.optional(),
  contentType: oneOrMany(id).optional().describe('Only files of this content type, such as "python", or based on it.'),
  severity: severity.optional().describe('Default: "warning".'),
  message: z.string().optional().describe('$1, $<name> and $& stand for what was matched. Default: the id.'),
  type: id.optional().describe('The type of its markers: "problem" (the default) or a subtype.'),
  attributes: z
    .record(z.string(), attributeValue)
    .optional()
    .describe('More attributes for its markers. Text is filled in like the message.'),
  helpUrl: id.optional().describe('A web page that explains the rule.'),
  fix: oneOrMany(fixSchema)
    .optional()
    .describe('One or more quick fixes, which can be applied to every match at once.'),
});

export type RuleDeclaration = z.infer<typeof ruleSchema>;
