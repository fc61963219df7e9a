import * as z from 'zod';
import { annotationSchema, decoratorSchema } from './annotationSchema';
import { checkSchema } from './checkSchema';
import { contentTypeSchema } from './contentTypesSchema';
import { pathMappingSchema, reportSchema } from './reportSchema';
import { ruleSchema } from './ruleSchema';
import { attributeValue, globs, id, oneOrMany, provider, typeReference } from './schemaParts';
import { tasksSchema } from './taskSchema';
import {
  categorySchema,
  fieldSchema,
  filterSchema,
  groupingSchema,
  suppressionSchema,
  viewExtensionSchema,
  viewSchema,
} from './viewSchema';

const type = typeReference
  .optional()
  .describe('The type of marker that it is for, with its subtypes. Default: every marker.');

const resolutionGeneratorSchema = z.strictObject({
  provider,
  type,
  attributes: z.record(id, attributeValue).optional().describe('Values that the marker must have.'),
});

const updaterSchema = z.strictObject({ provider, type });

const markerTypeSchema = z.strictObject({
  id: id.describe('The name that rules, views and the API use for this type.'),
  name: z.string().optional().describe('The label shown to users. Default: the id.'),
  super: oneOrMany(id)
    .optional()
    .describe('Its supertypes, such as "problem", "task", "bookmark" or "text". Default: "marker".'),
  persistent: z.boolean().optional().describe('Whether its markers survive a restart. Not inherited. Default: false.'),
});

/** The one description of markers.json: its TypeScript types, its validation and its JSON Schema all come from here. */
export const declarationsSchema = z.strictObject({
  $schema: z.string().optional().describe('Ignored. VS Code finds the schema by itself.'),
  version: z.literal(1).optional().describe('The version of this format. Default: 1.'),
  markerTypes: z.array(markerTypeSchema).optional().describe('Your own kinds of marker.'),
  categories: z.array(categorySchema).optional().describe('Names for sets of types, used when grouping by type.'),
  fields: z.array(fieldSchema).optional().describe('Columns that show an attribute.'),
  views: z.array(viewSchema).optional().describe('Your own lists of markers, shown in All Markers and the table.'),
  viewExtensions: z.array(viewExtensionSchema).optional().describe('More types and columns for a view.'),
  groupings: z.array(groupingSchema).optional().describe('More entries for the Group By menu.'),
  filters: z.array(filterSchema).optional().describe('Named filters for the whole team.'),
  annotations: z.array(annotationSchema).optional().describe('How markers look in the editor.'),
  decorators: z.array(decoratorSchema).optional().describe('Badges on files and folders in the Explorer.'),
  rules: z.array(ruleSchema).optional().describe('Patterns that mark problems in every file, open or not.'),
  reports: z.array(reportSchema).optional().describe('Files in which other tools write their findings.'),
  checks: z.array(checkSchema).optional().describe('Commands whose findings become problems.'),
  pathMappings: z.array(pathMappingSchema).optional().describe('What paths from other machines mean here.'),
  tasks: tasksSchema.optional().describe('Which comments and checkboxes are tasks.'),
  contentTypes: z.array(contentTypeSchema).optional().describe('Kinds of file, and how their comments are written.'),
  resolutionGenerators: z
    .array(resolutionGeneratorSchema)
    .optional()
    .describe('Which markers get the quick fixes of another extension.'),
  updaters: z.array(updaterSchema).optional().describe('Which markers another extension updates after edits.'),
  eclipsePlugins: globs.optional().describe('Eclipse plugin.xml files whose marker declarations apply here too.'),
  suppressions: z.array(suppressionSchema).optional().describe('Problems that the team has chosen not to see.'),
});

export type Declarations = z.infer<typeof declarationsSchema>;

/** The keys of markers.json that hold a list. */
export type ListKey = {
  [K in keyof Declarations]-?: NonNullable<Declarations[K]> extends readonly unknown[] ? K : never;
}[keyof Declarations];

/** One item of such a list, as in `Declaration<'rules'>`. */
export type Declaration<K extends ListKey> = NonNullable<Declarations[K]>[number];
