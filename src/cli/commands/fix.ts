import { join, sep } from 'node:path';
import { groupBy } from '../../core/collections';
import { Owner, type Marker } from '../../core/model/markers/marker';
import { counted } from '../../core/model/text/wording';
import { readOnlyTestOf } from '../../core/sources/scan/readOnlyGlobs';
import { messageOf } from '../../core/unknownValues';
import { Refusal } from '../../node/writeGuard';
import { NO_BASELINE_OPTION } from '../baseline';
import { NO_CACHE_OPTION } from '../checkRuns';
import { cleanUp } from '../cleanUp/cleanUp';
import { Exit, MultilineError, type CliCommand } from '../command';
import { SINCE_OPTION } from '../gitHistory';
import { scanProject, type CliProject } from '../project';
import { readProjectConfig } from '../projectConfig';
import {
  CUT_OFF,
  fixByRules,
  labelOf,
  OVERLAPPING,
  ruleChoicesOf,
  type FixedFile,
  type RuleChoices,
} from '../ruleFixes';
import { diffOf, print, tell } from '../terminal';
import { openTextFile, textWithBom } from '../textFile';

export const fix: CliCommand = {
  name: 'fix',
  summary: 'Apply the fixes of the rules in markers.json, and with --detect those of the project’s tools',
  operands: ['[folder]'],
  options: {
    rule: { value: 'ID', help: 'Fix only this rule; can be repeated (default: every rule that has a fix)' },
    label: { value: 'TEXT', help: "Apply the fix with this label (default: each rule's first)" },
    'dry-run': { help: 'Print a diff and change nothing' },
    detect: { help: 'Also apply the safe fixes of the project’s own tools, and then its formatters' },
    unsafe: { help: 'Also apply the fixes that a tool calls unsafe, or only suggests' },
    since: SINCE_OPTION,
    'no-baseline': NO_BASELINE_OPTION,
    'no-cache': NO_CACHE_OPTION,
  },

  async run(given) {
    if (given.flag('detect')) return cleanUp(given);
    const misplaced = ['unsafe', 'since', 'no-baseline'].find((name) => given.flag(name));
    if (misplaced) throw new Error(`--${misplaced} needs --detect. See markers fix --help.`);

    const config = await readProjectConfig(given.operands[0]);
    const choices = ruleChoicesOf(config, given.flag('rule') ? given.values('rule') : undefined, given.value('label'));
    const isDryRun = given.flag('dry-run');
    const project = await scanProject(config);
    const { store, registry } = project;
    const due = store.find().filter((marker) => marker.owner === Owner.scan && labelOf(marker, project, choices));

    const isReadOnly = readOnlyTestOf(config.setting, process.platform !== 'linux');
    const total = { fixed: 0, files: 0, skipped: 0, isCutOff: false };
    const byPath = groupBy(due, ({ resource }) => registry.folders.placeOf(resource).path);
    for (const [path, markers] of [...byPath].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const skip = (count: number, reason: string): void => {
        total.skipped += count;
        tell(`${path}: ${counted(count, 'problem')} not fixed. ${reason}`);
      };
      if (isReadOnly(path, join(config.root, path).replaceAll(sep, '/'))) {
        skip(markers.length, `It ${Refusal.readOnly}`);
        continue;
      }
      try {
        const { fixed, overlapping, isCutOff } = await fixFile(project, markers[0] as Marker, choices, isDryRun);
        total.fixed += fixed;
        if (fixed > 0) total.files++;
        if (overlapping > 0) skip(overlapping, OVERLAPPING);
        if (isCutOff) {
          total.skipped++;
          total.isCutOff = true;
          tell(`${path}: The rest is not fixed. ${CUT_OFF}`);
        }
      } catch (error) {
        if (error instanceof MultilineError) throw error;
        skip(markers.length, messageOf(error));
      }
    }

    const skipped = total.skipped > 0 ? `, and skipped ${total.isCutOff ? 'at least ' : ''}${total.skipped}` : '';
    tell(
      `${isDryRun ? 'Would fix' : 'Fixed'} ${counted(total.fixed, 'problem')} in ${counted(total.files, 'file')}${skipped}.`,
    );
    return total.skipped > 0 ? Exit.failed : Exit.ok;
  },
};

async function fixFile(
  project: CliProject,
  example: Marker,
  choices: RuleChoices,
  isDryRun: boolean,
): Promise<FixedFile> {
  const { path } = project.registry.folders.placeOf(example.resource);
  const file = openTextFile(project.root, path, project.spec);
  const result = await fixByRules(project, example, file.text, choices);
  if (result.text === file.text) return { ...result, fixed: 0 };

  const write = file.prepare(result.text);
  if (isDryRun) print(diffOf(path, textWithBom(file), textWithBom({ ...file, text: result.text })));
  else await write();
  return result;
}
