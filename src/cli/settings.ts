import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { join } from 'node:path';
import type { Contribution, Mistake } from '../core/declarations/contribution';
import type { Resource } from '../core/model/markers/resource';
import { charsetNamed } from '../core/model/text/charset';
import { LineIndex } from '../core/model/text/lines';
import { rangeOf } from '../core/model/text/range';
import type { ReadSetting } from '../core/sources/scan/settings';
import { placeInSettings, readTaskSettings, TASK_SETTINGS_ORIGIN } from '../core/sources/tasks/editorSettings';
import { isObject } from '../core/unknownValues';
import { failureAt, readConfigText } from './configFile';
import { shownPath, tell } from './terminal';

type Settings = Readonly<Record<string, unknown>>;

const globs = (...names: string[]) => Object.fromEntries(names.map((name) => [`**/${name}`, true]));

const VSCODE_DEFAULTS: Settings = {
  'files.exclude': globs('.git', '.svn', '.hg', '.DS_Store', 'Thumbs.db'),
  'search.exclude': globs('node_modules', 'bower_components', '*.code-search'),
  'files.encoding': 'utf8',
};

const settingsFileIn = (root: string): string => join(root, '.vscode', 'settings.json');

/** The folder's .vscode/settings.json over VS Code's defaults. User settings are left out: CI has none. */
export function readSettings(root: string): ReadSetting {
  const file = settingsFileIn(root);
  const text = readConfigText(file) ?? '';
  const mistakeAt = (offset: number, message: string): Error =>
    failureAt(file, [{ range: new LineIndex(text).rangeAt(offset, offset), message }]);

  const errors: ParseError[] = [];
  const parsed: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) throw mistakeAt(errors[0].offset, `Syntax error: ${printParseErrorCode(errors[0].error)}.`);
  const settings = isObject(parsed) ? parsed : {};

  const read: ReadSetting = (key) => {
    const [given, fallback] = [settings[key], VSCODE_DEFAULTS[key]];
    return isObject(given) && isObject(fallback) ? { ...fallback, ...given } : (given ?? fallback);
  };
  const encoding = read('files.encoding');
  if (typeof encoding !== 'string' || !charsetNamed(encoding)) {
    throw mistakeAt(Math.max(text.indexOf('"files.encoding"'), 0), `Unknown encoding ${JSON.stringify(encoding)}.`);
  }
  const isPerLanguage = Object.values(settings).some((value) => isObject(value) && 'files.encoding' in value);
  if (isPerLanguage || settings['files.autoGuessEncoding'] === true) {
    tell(`${shownPath(file)}: warning: Guessed and per-language encodings apply in the editor only.`);
  }
  return read;
}

export function taskSettingsIn(root: string, folder: Resource, read: ReadSetting): Contribution {
  const { declarations = {}, mistakes = [] } = readTaskSettings((key) => read(`markers.tasks.${key}`)) ?? {};
  if (mistakes.length > 0) throw settingsFailure(root, mistakes);
  return { origin: TASK_SETTINGS_ORIGIN, folder, declarations };
}

export function settingsFailure(root: string, mistakes: readonly Mistake[]): Error {
  const file = settingsFileIn(root);
  const text = readConfigText(file) ?? '';
  return failureAt(
    file,
    mistakes.map((mistake) => placeInSettings(text, mistake) ?? { ...mistake, range: rangeOf(0, 0, 0, 0) }),
  );
}
