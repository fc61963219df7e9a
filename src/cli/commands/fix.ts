import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { join, sep } from 'node:path';
import { groupBy } from '../../core/collections';
import { lookUp } from '../../core/listings/plan';
import { isNotebookPath } from '../../core/markers/cells';
import type { Finding, Fix } from '../../core/markers/finding';
import { attributeText, Owner, type Marker } from '../../core/markers/marker';
import { MAX_MATCHES } from '../../core/rules/matching';
import { readOnlyTestOf } from '../../core/scan/readOnlyGlobs';
import { counted, formatNumber } from '../../core/text/wording';
import { messageOf } from '../../core/unknowns';
import { Refusal } from '../../node/writeGuard';
import { Exit, Failure, type Arguments, type Command } from '../command';
import { fixCells, fixInRounds, type FixedFile } from '../fixRounds';
import { scanProject, type Project } from '../project';
import { readProjectConfig, type ProjectConfig } from '../projectConfig';
import { inert, print, tell } from '../terminal';
import { openTextFile } from '../textFile';

/** The label of the fix to apply, by the id of its rule. */
type Choices = ReadonlyMap<string | undefined, string>;

export const fix: Command = {
  name: 'fix',
  summary: 'Apply the fixes of the rules in markers.json',
  operands: ['[folder]'],
  options: {
    rule: { value: 'ID', help: 'Fix only this rule; can be repeated (default: every rule that has a fix)' },
    label: { value: 'TEXT', help: "Apply the fix with this label (default: each rule's first)" },
    'dry-run': { help: 'Print a diff and change nothing' },
  },

  async run(given) {
    const config = await readProjectConfig(given.operands[0]);
    const choices = choicesOf(config, given);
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
        if (overlapping > 0) skip(overlapping, 'The fixes overlap others.');
        if (isCutOff) {
          total.skipped++;
          total.isCutOff = true;
          tell(`${path}: The rest is not fixed. A rule still has more than ${formatNumber(MAX_MATCHES)} matches.`);
        }
      } catch (error) {
        if (error instanceof Failure) throw error;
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

function choicesOf({ spec }: ProjectConfig, given: Arguments): Choices {
  const all = new Map(spec.plan.rules.map((rule) => [rule.id, rule]));
  const named = given.values('rule').map((id) => lookUp('rule', all, id));
  const unfixable = named.find(({ fixes }) => fixes.length === 0);
  if (unfixable) throw new Error(`The rule "${unfixable.id}" has no fix.`);

  const rules = named.length > 0 ? named : [...all.values()];
  const wanted = given.value('label');
  if (wanted !== undefined)
    lookUp('fix', new Map(rules.flatMap(({ fixes }) => fixes.map((one) => [one.label, one]))), wanted);
  return new Map(
    rules.flatMap(({ id, fixes }) => {
      const chosen = fixes.find(({ label }) => label === (wanted ?? label));
      return chosen ? [[id, chosen.label]] : [];
    }),
  );
}

function labelOf(marker: Marker, { registry }: Project, choices: Choices): string | undefined {
  return registry.suppressionOf(marker) ? undefined : choices.get(attributeText(marker, 'code'));
}

/** Fixes the file of `example`. The rules run again on the text that is edited, so no edit comes from an older one. */
async function fixFile(project: Project, example: Marker, choices: Choices, isDryRun: boolean): Promise<FixedFile> {
  const { path } = project.registry.folders.placeOf(example.resource);
  const file = openTextFile(project.root, path, project.spec);
  const fixOf = (finding: Finding): Fix | undefined => {
    const wanted = labelOf({ ...example, ...finding }, project, choices);
    return finding.fixes?.find(({ label }) => label === wanted);
  };
  const fixAll = isNotebookPath(path) ? fixCells : fixInRounds;
  const result = await fixAll(file.text, (text) => project.findingsIn(path, text), fixOf);
  if (result.text === file.text) return { ...result, fixed: 0 };

  const write = file.prepare(result.text);
  const mark = file.byteOrderMark ? '\ufeff' : '';
  if (isDryRun) print(diffOf(inert(path), mark + file.text, mark + result.text));
  else await write();
  return result;
}

function diffOf(path: string, before: string, after: string): string {
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(`a/${path}`, `b/${path}`, before, after, undefined, undefined, options);
}
