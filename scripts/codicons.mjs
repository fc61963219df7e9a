import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from './project.mjs';

const folder = join(root, 'node_modules/@vscode/codicons/src/icons');

/**
 * The SVG of each codicon, under one of its names. The package's own sprite lacks some, `warning` among them.
 * Coordinates are cut to two decimals, to make the data smaller.
 */
export function codiconPictures() {
  const read = (file) => readFileSync(join(folder, file), 'utf8').replace(/(\.\d\d)\d+/g, '$1');
  return Object.fromEntries(readdirSync(folder).map((file) => [basename(file, '.svg'), read(file)]));
}
