import * as z from 'zod';

/** What a rehearsal stores about each document, in case its window is killed. */
export const noteSchema = z.object({
  uri: z.string(),
  /** The user's unsaved text, if there was any. */
  unsaved: z.string().optional(),
  /** Hashes of the texts that the rehearsal has put in the document. */
  shown: z.array(z.string()),
});
export type RehearsalNote = z.infer<typeof noteSchema>;
