import { listOf } from '../../../collections';
import type { TagDeclaration } from '../../../declarations/taskSchema';
import { counted } from '../../../model/text/wording';
import { isObject } from '../../../unknownValues';
import { BOXES } from '../checkboxes';
import { HIDDEN_FILES, importGlobs } from './globs';
import { importSearch, importSubTagPattern, type ImportedSearch } from './patterns';
import { asBoolean, TodoTreeSettings, type TodoTreeScope } from './settings';
import { importTags } from './tags';

/** Values for our settings, by their keys after `markers.`. */
interface ImportedSettings {
  readonly 'tasks.tags': readonly TagDeclaration[];
  readonly 'tasks.position': ImportedSearch['position'] | 'anywhere';
  readonly 'tasks.patterns': ImportedSearch['patterns'];
  readonly 'tasks.subTagPattern': string;
  readonly 'tasks.files': readonly string[];
  readonly 'tasks.checkboxes': boolean;
  readonly 'build.excludeSubmodules': boolean;
}

export interface TodoTreeImport {
  readonly values: ImportedSettings;
  /** What has no counterpart here: whole keys, and parts of values. */
  readonly leftOut: readonly string[];
}

const OUR_DEFAULTS: ImportedSettings = {
  'tasks.tags': [],
  'tasks.position': 'anywhere',
  'tasks.patterns': [],
  'tasks.subTagPattern': '',
  'tasks.files': [],
  'tasks.checkboxes': true,
  'build.excludeSubmodules': false,
};

export function hasSettings(scope: TodoTreeScope): boolean {
  return !new TodoTreeSettings([scope]).isEmpty;
}

/**
 * Translates Todo Tree's settings into ours, so that the same tasks are listed.
 * @param scopes the weakest first
 * @param roots the absolute paths of the workspace folders, with `/`
 */
export function importTodoTree(scopes: readonly TodoTreeScope[], roots: readonly string[] = []): TodoTreeImport {
  const settings = new TodoTreeSettings(scopes);
  const ignoreCase = settings.take('regex.regexCaseSensitive', asBoolean) === false;
  const tags = importTags(settings, ignoreCase);
  const { position, patterns, boxes } = importSearch(settings, tags, ignoreCase);
  // Checkboxes are on or off together, so a kind that Todo Tree does not list becomes a tag that is not listed.
  const unwanted =
    boxes.length === 0 ? [] : ['[ ]', '[x]'].filter((box) => !boxes.some((b) => b.toLowerCase() === box));
  const values = {
    'tasks.tags': [
      ...tags.filter(({ name }) => !unwanted.includes(name)),
      ...unwanted.map((name) => ({ name, listed: false })),
    ],
    'tasks.position': position,
    'tasks.patterns': patterns,
    'tasks.subTagPattern': importSubTagPattern(settings) ?? '',
    'tasks.files': importGlobs(settings, roots),
    'tasks.checkboxes': boxes.length > 0,
    'build.excludeSubmodules': settings.take('filtering.ignoreGitSubmodules', asBoolean) ?? false,
  };
  return { values, leftOut: settings.leftOut };
}

/**
 * What to write into one scope. The tags, globs and patterns that the user has there are kept.
 * @param inherited what was imported into the weaker scopes, and need not be repeated
 * @param present the scope's value for a key
 * @param weaker the value that a write here would override. The user's own entries in it are kept too.
 */
export function changesOf(
  values: ImportedSettings,
  inherited: ImportedSettings = OUR_DEFAULTS,
  present: (key: string) => unknown,
  weaker: (key: string) => unknown = () => undefined,
): [key: string, value: unknown][] {
  const identityOf = (item: unknown): unknown => (isObject(item) && item.name) || JSON.stringify(item);
  return (Object.keys(values) as (keyof ImportedSettings)[]).flatMap((key): [string, unknown][] => {
    const [value, old] = [values[key], present(key)];
    if (JSON.stringify(value) === JSON.stringify(inherited[key])) {
      // A default of Todo Tree's must not overwrite a value that the user has set here.
      if (old === undefined || inherited === OUR_DEFAULTS) return [];
    }
    if (!Array.isArray(value)) return [[key, value]];
    // An earlier import may have left hidden files out.
    const earlier = [...HIDDEN_FILES, ...listOf<unknown>(old === undefined ? inherited[key] : [])];
    const imported = new Set([...(value as unknown[]), ...earlier].map(identityOf));
    return [
      [key, [...(value as unknown[]), ...listOf(old ?? weaker(key)).filter((item) => !imported.has(identityOf(item)))]],
    ];
  });
}

/** @param imports one for each scope that has settings */
export function describeImport(imports: readonly TodoTreeImport[]): string {
  const all = imports.map(({ values }) => values);
  const tags = all.flatMap((values) => values['tasks.tags']).filter(({ name }) => !BOXES.includes(name));
  const names = [...new Set(tags.map(({ name }) => name))];
  const styled = new Set(tags.filter(({ icon, color }) => icon ?? color).map(({ name }) => name));
  const files = new Set(all.flatMap((values) => values['tasks.files']));
  // One Todo Tree glob may have become two: one for a folder and one for its contents.
  const globs = [...files].filter((glob) => !HIDDEN_FILES.includes(glob) && !files.has(`${glob}/**`));
  const leftOut = [...new Set(imports.flatMap((one) => one.leftOut))];
  const where = all.some((values) => values['tasks.position'] === 'patterns')
    ? 'where your regular expression matches'
    : 'at the start of a comment';
  return [
    `Imported ${counted(names.length, 'tag')} (${names.join(', ')}),`,
    `${counted(styled.size, 'highlight')} and ${counted(globs.length, 'glob')} from Todo Tree.`,
    `As there, a tag counts only ${where}${files.has('!**/.*') ? ', and not in hidden files' : ''}.`,
    ...(all.some((values) => !values['tasks.checkboxes']) ? ['Checkboxes are not listed.'] : []),
    ...(leftOut.length > 0 ? [`Not carried over: ${leftOut.join(', ')}.`] : []),
  ].join(' ');
}
