import * as z from 'zod';

export const VERSION = 1;

const entrySchema = z.object({ path: z.string(), fingerprint: z.string(), count: z.int().min(1).optional() });
export const fileSchema = z.object({ version: z.literal(VERSION), problems: z.array(entrySchema) });
