import * as z from 'zod';
import { declarationsSchema } from './schema';

/** For VS Code's completion and hover help. The build writes it to a file. */
export function jsonSchema(): Record<string, unknown> {
  return {
    ...z.toJSONSchema(declarationsSchema, { target: 'draft-7' }),
    title: 'markers.json',
    // VS Code's own extensions to the standard.
    allowComments: true,
    allowTrailingCommas: true,
  };
}
