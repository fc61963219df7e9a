// The settings under `markers.tasks`, which are the keys of `tasks` in markers.json.
import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import type { PlacedMistake } from '../../declarations/configFile';
import type { Mistake } from '../../declarations/contribution';
import { tasksSchema } from '../../declarations/taskSchema';
import { validateDeclarations, type Validated } from '../../declarations/validation';
import { LineIndex } from '../../model/text/lines';

export const TASK_SETTINGS_ORIGIN = 'the settings under markers.tasks';

const KEYS = Object.keys(tasksSchema.shape);

/** Undefined if `read` has a value for none of the keys. */
export function readTaskSettings(read: (key: string) => unknown): Validated | undefined {
  const given = KEYS.flatMap((key) => (read(key) === undefined ? [] : [[key, read(key)]]));
  return given.length === 0 ? undefined : validateDeclarations({ tasks: Object.fromEntries(given) as unknown });
}

/** Where a mistake is in the text of a settings.json or a .code-workspace file, if that has the setting. */
export function placeInSettings(text: string, { path, message, inKey }: Mistake): PlacedMistake | undefined {
  const root = parseTree(text, [], { allowTrailingComma: true });
  const [name, within] = [`markers.${path.slice(0, 2).join('.')}`, path.slice(2)];
  const setting = root && (findNodeAtLocation(root, [name]) ?? findNodeAtLocation(root, ['settings', name]));
  if (!setting) return undefined;
  const exact = findNodeAtLocation(setting, within);
  const { offset, length } =
    (inKey ? exact?.parent?.children?.[0] : exact) ?? findNodeAtLocation(setting, within.slice(0, -1)) ?? setting;
  return { range: new LineIndex(text).rangeAt(offset, offset + length), message };
}
