import * as z from 'zod';

/** A setting that version 0.2 changed temporarily. */
export const overrideSchema = z.object({
  key: z.string(),
  languageId: z.string().optional(),
  value: z.unknown(),
  previous: z.unknown().optional(),
});
