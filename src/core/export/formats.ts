import type { Listing } from '../listings/listing';
import type { Registry } from '../registry/registry';
import type { Field } from '../views/fields';
import { toCsv } from './csv';
import { toJson } from './json';
import { toMarkdown } from './markdown';

export interface ExportFormat {
  readonly name: string;
  readonly extension: string;
  readonly write: (listing: Listing, fields: readonly Field[], registry: Registry) => string;
}

export const EXPORT_FORMATS = {
  csv: { name: 'CSV', extension: 'csv', write: toCsv },
  markdown: { name: 'Markdown', extension: 'md', write: toMarkdown },
  json: { name: 'JSON', extension: 'json', write: ({ root }, _, { folders }) => toJson(root.markers(), folders) },
} satisfies Record<string, ExportFormat>;
