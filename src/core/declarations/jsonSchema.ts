import * as z from 'zod';
import { ownershipSchema } from './foreignConfig';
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

/** VS Code attaches a schema by file name, so this schema accepts any markers.json that is another program's. */
export function fileSchema(): Record<string, unknown> {
  const { $schema, definitions, allowComments, allowTrailingCommas, ...ours } = jsonSchema();
  return { $schema, definitions, allowComments, allowTrailingCommas, if: ownershipSchema(), then: ours };
}
