import { join } from 'node:path';
import { counted } from '../../core/model/text/wording';
import { BASELINE_PATH, baselineOf, formatBaseline, NewerBaselineError } from '../../core/sources/baseline/baseline';
import { describeEntries, describePruning, withoutStale } from '../../core/sources/baseline/unmatchedEntries';
import { diskSpellingOf } from '../../node/pathSpellings';
import { writeAtomically } from '../../node/storage/atomicWrite';
import { WriteGuard } from '../../node/writeGuard';
import { judgeEntries, matchBaseline, problemsByFile, readableEntriesOf, readBaseline } from '../baseline';
import { collectMarkers, TOOL_OPTIONS } from '../collectMarkers';
import { Exit, type Arguments, type CliCommand } from '../command';
import { readProjectConfig, type ProjectConfig } from '../projectConfig';
import { shownPath, tell } from '../terminal';

export const baseline: CliCommand = {
  name: 'baseline',
  summary: "Record today's problems, so that only new ones show and fail a check",
  operands: ['[folder]'],
  options: { prune: { help: 'Only drop the entries whose problems are fixed, and add none' }, ...TOOL_OPTIONS },

  async run(given) {
    const config = await readProjectConfig(given.operands[0]);
    const file = diskSpellingOf(join(config.root, BASELINE_PATH));
    return (given.flag('prune') ? prune : record)(config, given, file);
  },
};

async function record(config: ProjectConfig, given: Arguments, file: string): Promise<Exit> {
  try {
    readBaseline(config);
  } catch (error) {
    // Any other unreadable baseline is simply overwritten.
    if (error instanceof Error && error.cause instanceof NewerBaselineError) throw error;
  }
  const { store, caveats, coverage } = await collectMarkers(config, given, false);
  if (caveats.some(({ severity }) => severity === 'error'))
    throw new Error('The baseline was not recorded, because not all problems are known.');
  const byFile = problemsByFile(config, store);
  const files = [...byFile.values()];
  const { matched, unmatched } = matchBaseline(config, baselineOf(readableEntriesOf(config)), byFile).matches.split();
  const { unverified } = await judgeEntries(config, store, unmatched, coverage());
  await write(config, file, formatBaseline(files, [], matched));
  if (unverified.length > 0) {
    const remedy = given.flag('detect') ? '' : ' If they are from a detected tool, record again with --detect.';
    tell(`markers: warning: Dropped ${describeEntries(unverified)} that nothing has checked.${remedy}`);
  }
  tell(`Recorded ${counted(files.flatMap(({ markers }) => markers).length, 'problem')} in ${shownPath(file)}.`);
  return Exit.ok;
}

async function prune(config: ProjectConfig, given: Arguments, file: string): Promise<Exit> {
  const earlier = readBaseline(config);
  if (!earlier) throw new Error(`There is no ${shownPath(file)} to prune. Record one with markers baseline.`);
  const { store, caveats, coverage } = await collectMarkers(config, given, false);
  const entries = matchBaseline(config, earlier.baseline, problemsByFile(config, store)).matches.split();
  const verdicts = await judgeEntries(config, store, entries.unmatched, coverage());
  if (verdicts.stale.length > 0) {
    if (readBaseline(config)?.text !== earlier.text)
      throw new Error(`${shownPath(file)} changed while the tools ran, so it was not pruned.`);
    await write(config, file, withoutStale(earlier.text, entries, verdicts));
  }
  const mayNeedDetect = verdicts.stale.length < entries.unmatched.length && !given.flag('detect');
  const remedy = mayNeedDetect ? ' If they are from a detected tool, add --detect.' : '';
  tell(describePruning(verdicts, shownPath(file)) + remedy);
  return caveats.some(({ severity }) => severity === 'error') ? Exit.broken : Exit.ok;
}

function write({ root }: ProjectConfig, file: string, text: string): Promise<void> {
  new WriteGuard([root]).check(file, shownPath(file));
  return writeAtomically(file, text);
}
