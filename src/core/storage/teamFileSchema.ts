import * as z from 'zod';
import { attributeValue } from '../declarations/schemaParts';

const count = z.int().min(0).max(10_000_000);

const placeSchema = z.looseObject({
  /** From 1. Only a hint: it is not rewritten when lines shift. */
  line: count.min(1),
  before: z.array(z.string()),
  text: z.string(),
  after: z.array(z.string()),
  /** Start column, number of further lines, end column. Absent for a marker on the whole line. */
  span: z.tuple([z.int().min(0), count, z.int().min(0)]).optional(),
});

export const recordSchema = z.looseObject({
  path: z
    .string()
    .refine((path) => !/^[/\\]|^[a-z]:|(^|[/\\])\.\.([/\\]|$)/i.test(path), 'It must stay inside the folder'),
  id: z.string().min(1),
  type: z.string().min(1),
  attributes: z.record(z.string(), attributeValue),
  createdAt: z.iso.datetime(),
  place: placeSchema.optional(),
});

export type TeamPlace = z.infer<typeof placeSchema>;
export type TeamRecord = z.infer<typeof recordSchema>;
