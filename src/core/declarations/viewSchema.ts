import * as z from 'zod';
import { attributeValue, code, globs, id, oneOrMany, priority, provider, severity, typeReference } from './schemaParts';

export const SCOPES = [
  'any',
  'selectedOnly',
  'selectedAndChildren',
  'sameContainer',
  'openEditors',
  'changedFiles',
  'branch',
  'mine',
] as const;
export type FilterScope = (typeof SCOPES)[number];

const joinedViews = oneOrMany(id)
  .optional()
  .describe('The view or views that it joins, built-in or not; "*" for all. Default: "problems".');

const textPattern = 'Text to contain, or /a regular expression/. A leading "!" means the opposite.';

export const categorySchema = z.strictObject({
  name: id.describe('The heading for these types.'),
  types: z.array(typeReference).describe('The types that it covers, with their subtypes.'),
});

export const fieldSchema = z.strictObject({
  id: id.describe('The name that views and groupings use for this field.'),
  name: z.string().optional().describe('The column heading. Default: the id.'),
  attribute: id.optional().describe('The attribute that it shows. Default: the id.'),
  provider: provider.optional(),
});

const fieldReference = z.union([
  id,
  z.strictObject({
    id: id.describe('A field.'),
    visible: z.boolean().optional().describe('Whether its column starts visible. Default: true.'),
  }),
]);

export const viewSchema = z.strictObject({
  id: id.describe('The name that groupings, filters and the API use. A built-in id changes that view.'),
  name: z.string().optional().describe('The title. Default: the id.'),
  types: z.array(typeReference).optional().describe('The types that it lists, with their subtypes. Default: problem.'),
  fields: z.array(fieldReference).optional().describe('Its columns. Rows sort by each in turn, hidden or not.'),
  defaultGrouping: id.optional().describe('The grouping that it starts with. Default: "none".'),
});

export const viewExtensionSchema = z.strictObject({
  view: id.describe('The view to add to, built-in or not.'),
  types: z.array(typeReference).optional().describe('More types to list, with their subtypes.'),
  fields: z.array(fieldReference).optional().describe('More columns, after its own.'),
});

export const groupingSchema = z.strictObject({
  id: id.describe('The name that views and the API use for this grouping.'),
  label: z.string().optional().describe('Its name in the Group By menu. Default: the id.'),
  view: joinedViews,
  field: id.optional().describe('Make one group for each value of this field, in place of fixed entries.'),
  entries: z
    .array(
      z.strictObject({
        id: id.describe('The name that mappings use for this group.'),
        label: z.string().optional().describe('The heading. Default: the id.'),
        priority: z.number().optional().describe('Higher comes first. Default: 0.'),
      }),
    )
    .optional()
    .describe('The groups. A marker that fits none goes under "Other".'),
  attributeGroupings: z
    .array(
      z.strictObject({
        type: id.optional().describe('The type that this applies to, with its subtypes. Default: every marker.'),
        attribute: id.optional().describe('The attribute to look at. A default alone needs none.'),
        mappings: z.record(z.string(), id).optional().describe('From a value of the attribute to an entry.'),
        default: id.optional().describe('The entry for markers that no mapping matches.'),
      }),
    )
    .optional()
    .describe('How markers are put into the entries. The first mapping that matches wins, or else the last default.'),
});

export const filterSchema = z.strictObject({
  id: id.describe('The name that the API and the command line use for this filter.'),
  name: z.string().optional().describe('Its name in the Filters menu. Default: the id.'),
  view: joinedViews,
  enabled: z.boolean().optional().describe('Whether it starts switched on. Default: true.'),
  scope: z.enum(SCOPES).optional().describe('Where the markers must be. Default: "any".'),
  severity: oneOrMany(severity).optional().describe('The severities that pass.'),
  description: z.string().optional().describe(textPattern),
  types: z.array(typeReference).optional().describe('The types that pass, with their subtypes.'),
  source: oneOrMany(z.string()).optional().describe('The sources that pass, such as "ts" or "eslint".'),
  code: oneOrMany(code).optional().describe('The codes or rule ids that pass.'),
  priority: oneOrMany(priority).optional().describe('The priorities that pass.'),
  done: z.boolean().optional().describe('Only finished tasks, or only open ones.'),
  attributes: z
    .record(z.string(), oneOrMany(attributeValue))
    .optional()
    .describe('For any attribute, the value or values that pass.'),
  files: globs.optional(),
  provider: provider.optional(),
});

export const suppressionSchema = z.strictObject({
  source: oneOrMany(z.string()).optional().describe('The tool that reports it, such as "ts".'),
  code: oneOrMany(code).optional().describe('The code or rule id.'),
  message: z.string().optional().describe(textPattern),
  files: globs.optional(),
  reason: z.string().optional().describe('Why, for whoever reads this later.'),
});
