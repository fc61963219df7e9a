import * as z from 'zod';
import { PRIORITIES, SEVERITIES } from '../model/markers/marker';

export const id = z.string().min(1);
export const severity = z.enum(SEVERITIES);
export const priority = z.enum(PRIORITIES);
export const attributeValue = z.union([z.string(), z.number(), z.boolean()]);

/** People write TypeScript's codes as numbers. */
export const code = z.union([z.string(), z.number()]);

export function oneOrMany<T extends z.ZodType>(item: T) {
  return z.union([item, z.array(item)]);
}

export const globs = oneOrMany(z.string().min(1).max(2000)).describe(
  'A glob or a list of globs, relative to the workspace folder. A leading "!" excludes.',
);

export const typeReference = z.union([
  id,
  z.strictObject({
    id: id.describe('A marker type.'),
    match: z.enum(['typeOnly', 'subtypesOnly']).describe('Leave out its subtypes, or the type itself.'),
  }),
]);
export type TypeReference = z.infer<typeof typeReference>;

export const provider = id.describe('The id under which another extension registers the code for this.');
