import * as z from 'zod';

/** A setting that we have changed for a while. */
export const overrideSchema = z.object({
  key: z.string(),
  languageId: z.string().optional(),
  value: z.unknown(),
  previous: z.unknown().optional(),
});
export type Override = z.infer<typeof overrideSchema>;
