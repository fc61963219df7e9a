import { appendItem } from '../../core/declarations/configEdit';
import { EMPTY_CONFIG } from '../../core/declarations/starterConfig';
import { counted } from '../../core/model/text/wording';
import { notInstalled } from '../../core/sources/tools/caveats';
import { isDeclared, shownCommand } from '../../core/sources/tools/projectCheck';
import { checksOfFolder } from '../../node/pipeline';
import { Exit, type CliCommand } from '../command';
import { configPathIn, readConfigText, writeConfigText } from '../configFile';
import { readProjectConfig } from '../projectConfig';
import { print, shownPath, tell } from '../terminal';

export const init: CliCommand = {
  name: 'init',
  summary: 'Write the project’s own tools to markers.json as checks',
  operands: ['[folder]'],
  options: { 'dry-run': { help: 'Print the result, and write nothing' } },

  async run(given) {
    const config = await readProjectConfig(given.operands[0]);
    const file = configPathIn(config.root);
    const { checks } = await checksOfFolder(config);
    const detected = checks.filter((check) => !isDeclared(check) && !check.isFromWorkspace);
    if (detected.length === 0) {
      tell(`No tool was found${config.file === undefined ? '' : ` that ${shownPath(file)} does not have`}.`);
      return Exit.ok;
    }

    const before = readConfigText(file, config.encoding);
    const text = detected.reduce((sum, check) => appendItem(sum, 'checks', check.declaration), before ?? EMPTY_CONFIG);
    if (given.flag('dry-run')) print(text);
    else await writeConfigText(config.root, file, before, text, config.encoding);

    for (const check of detected) {
      tell(`${check.declaration.id}: ${shownCommand(check.declaration.command)}`);
      if (check.missing !== undefined) tell(`markers: warning: ${notInstalled(check).message}`);
    }
    tell(
      `${given.flag('dry-run') ? 'Would add' : 'Added'} ${counted(detected.length, 'check')} to ${shownPath(file)}.`,
    );
    return Exit.ok;
  },
};
