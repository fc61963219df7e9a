// For unit tests: a store and a registry without an editor.
import { parseConfigFile } from '../../src/core/declarations/configFile';
import { Folders } from '../../src/core/model/markers/folders';
import { MarkerStore } from '../../src/core/model/markers/store';
import { rangeOf } from '../../src/core/model/text/range';
import { buildRegistry } from '../../src/core/registry/registry';

export const ROOT = 'file:///project';
export const FOLDERS = new Folders([{ resource: ROOT, name: 'project' }]);

export const at = (path: string) => (path === '' ? ROOT : `${ROOT}/${path}`);

/** The registry for one markers.json, with every mistake in it placed. */
export function load(config: object | string = {}) {
  const text = typeof config === 'string' ? config : JSON.stringify(config);
  const file = parseConfigFile(text);
  const contribution = { origin: at('markers.json'), folder: ROOT, declarations: file.declarations ?? {} };
  const registry = buildRegistry([contribution], FOLDERS);
  const later = (registry.mistakes.get(contribution) ?? []).map((mistake) => file.place(mistake));
  return { registry, file, mistakes: [...file.mistakes, ...later] };
}

export function newStore(registry = load().registry) {
  let count = 0;
  return new MarkerStore({ now: () => count, newId: () => `m${++count}`, types: () => registry.types });
}

export function draft(message: string, { type = 'problem', line = 0, ...attributes } = {}) {
  return { type, range: rangeOf(line, 0, line, 1), attributes: { message, ...attributes } };
}
