// Writes `contributes` in package.json from the parts in ./features, and the JSON Schema of markers.json to dist/.
// It is generated because every pane needs its own copy of a dozen commands and menu items.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tsImport } from 'tsx/esm/api';
import { root } from '../project.mjs';

/** Joins lists, and objects key by key. */
function merge(a, b) {
  if (a === undefined) return b;
  if (Array.isArray(a)) return [...a, ...b];
  return { ...a, ...Object.fromEntries(Object.entries(b).map(([key, value]) => [key, merge(a[key], value)])) };
}

let contributes = { configuration: { title: 'Marker Workbench' } };
for (const name of readdirSync(join(root, 'scripts/manifest/features')).sort()) {
  const { default: parts } = await import(`./features/${name}`);
  contributes = parts.flat(Infinity).reduce(merge, contributes);
}

const manifestPath = join(root, 'package.json');
const before = readFileSync(manifestPath, 'utf8');
const after = `${JSON.stringify({ ...JSON.parse(before), contributes }, null, 2)}\n`;
if (after !== before) writeFileSync(manifestPath, after);

const { fileSchema, jsonSchema } = await tsImport('../../src/core/declarations/jsonSchema.ts', import.meta.url);
mkdirSync(join(root, 'dist'), { recursive: true });
writeFileSync(join(root, 'dist/markers.schema.json'), JSON.stringify(fileSchema()));
// For other extensions' `contributes.markers`.
const inManifest = { properties: { contributes: { properties: { markers: jsonSchema() } } } };
writeFileSync(join(root, 'dist/package.schema.json'), JSON.stringify(inManifest));
