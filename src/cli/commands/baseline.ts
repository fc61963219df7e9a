import { join } from 'node:path';
import { Owner } from '../../core/model/markers/marker';
import { counted } from '../../core/model/text/wording';
import { BASELINE_PATH, formatBaseline, NewerBaselineError } from '../../core/sources/baseline/baseline';
import { scanCoverage, toolNameOf } from '../../core/sources/baseline/sourceCoverage';
import { describeEntries } from '../../core/sources/baseline/unmatchedEntries';
import { diskSpellingOf } from '../../node/pathSpellings';
import { writeAtomically } from '../../node/storage/atomicWrite';
import { WriteGuard } from '../../node/writeGuard';
import { doubtfulEntries, problemsByFile, readBaseline } from '../baseline';
import { collectMarkers, TOOL_OPTIONS } from '../collectMarkers';
import { Exit, type CliCommand } from '../command';
import { readProjectConfig } from '../projectConfig';
import { shownPath, tell } from '../terminal';

export const baseline: CliCommand = {
  name: 'baseline',
  summary: "Record today's problems, so that only new ones show and fail a check",
  operands: ['[folder]'],
  options: TOOL_OPTIONS,

  async run(given) {
    const config = await readProjectConfig(given.operands[0]);
    try {
      readBaseline(config);
    } catch (error) {
      // Any other unreadable baseline is simply overwritten.
      if (error instanceof Error && error.cause instanceof NewerBaselineError) throw error;
    }
    const { store, caveats, coverage } = await collectMarkers(config, given, false);
    if (caveats.some(({ severity }) => severity === 'error'))
      throw new Error('The baseline was not recorded, because not all problems are known.');
    const files = [...problemsByFile(config, store).values()];
    const ofRules = store.find().filter(({ owner, attributes }) => owner === Owner.scan && attributes.severity);
    const unchecked = await doubtfulEntries(config, files, [
      scanCoverage(ofRules.map(toolNameOf), () => true),
      ...coverage(),
    ]);
    const file = diskSpellingOf(join(config.root, BASELINE_PATH));
    new WriteGuard([config.root]).check(file, shownPath(file));
    await writeAtomically(file, formatBaseline(files));
    if (unchecked.length > 0) {
      const remedy = given.flag('detect') ? '' : ' If they are from a detected tool, record again with --detect.';
      tell(`markers: warning: Dropped ${describeEntries(unchecked)} that nothing has checked.${remedy}`);
    }
    tell(`Recorded ${counted(files.flatMap(({ markers }) => markers).length, 'problem')} in ${shownPath(file)}.`);
    return Exit.ok;
  },
};
