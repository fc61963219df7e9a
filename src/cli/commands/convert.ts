import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseConfigFile } from '../../core/declarations/configFile';
import { unboundIn } from '../../core/declarations/contribution';
import { PLUGINS_ANYWHERE } from '../../core/eclipse/bundle';
import { convert as convertBundles } from '../../core/eclipse/translate';
import { listOmissions } from '../../core/eclipse/translationNotes';
import { counted } from '../../core/model/text/wording';
import { findPlugins } from '../../node/eclipse/readBundle';
import { pathFrom } from '../../node/paths';
import { diskSpellingOf } from '../../node/pathSpellings';
import { Exit, type CliCommand } from '../command';
import { configPathIn, failureAt, readConfigText, writeConfigText } from '../configFile';
import { DEFAULT_LOCALE, readBundles } from '../eclipsePlugins';
import { readSettings } from '../settings';
import { print, shownPath, tell } from '../terminal';

export const convert: CliCommand = {
  name: 'convert',
  summary: 'Convert Eclipse plugin.xml files to markers.json',
  operands: ['[folder | plugin.xml...]'],
  options: {
    merge: { help: 'Add to an existing markers.json; all that is in it stays' },
    'dry-run': { help: 'Print the result, and write nothing' },
    locale: { value: 'LOCALE', help: `The language of the labels, such as de or pt-BR (default: ${DEFAULT_LOCALE})` },
  },

  async run(given) {
    const [first = '.', ...others] = given.operands;
    const isProject = others.length === 0 && isFolder(first);
    const root = diskSpellingOf(isProject ? first : '.');
    const file = configPathIn(root);
    const encoding = String(readSettings(root)('files.encoding'));
    const existing = readConfigText(file, encoding);
    if (existing !== undefined && !given.flag('merge') && !given.flag('dry-run')) {
      throw new Error(`${shownPath(file)} exists. Use --merge to add to it, or --dry-run to see the result.`);
    }
    const { declarations: present, mistakes } = parseConfigFile(existing ?? '');
    if (!present) throw failureAt(file, mistakes);

    const paths = isProject
      ? await findPlugins(root, present.eclipsePlugins ?? PLUGINS_ANYWHERE)
      : (await Promise.all(given.operands.map(pluginsAt))).flat().map((path) => pathFrom(root, path));
    const named = new Set(given.operands.map((path) => pathFrom(root, diskSpellingOf(path))));
    const bundles = await readBundles(root, paths, given.value('locale'), (path) => !named.has(path));
    if (bundles.length === 0) throw new Error('There is no Eclipse plugin.xml to convert.');
    const { text, added, notes, declarations } = convertBundles(bundles, existing);

    if (given.flag('dry-run')) print(text);
    else if (existing === undefined || added > 0) await writeConfigText(root, file, existing, text, encoding);

    const losses = listOmissions(notes, unboundIn([{ origin: file, declarations }]));
    for (const line of losses.length > 0 ? ['Not carried over:', '', ...losses] : []) tell(line);
    const verb = given.flag('dry-run') ? 'Would add' : 'Added';
    tell(`${verb} ${counted(added, 'declaration')} from ${counted(bundles.length, 'plug-in')} to ${shownPath(file)}.`);
    return Exit.ok;
  },
};

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;

async function pluginsAt(given: string): Promise<string[]> {
  const path = diskSpellingOf(given);
  if (!isFolder(path)) return [path];
  return (await findPlugins(path, PLUGINS_ANYWHERE)).map((found) => resolve(path, found));
}
