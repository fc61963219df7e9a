import { SEVERITIES, severityOf, severityRank } from '../../core/model/markers/marker';
import { counted } from '../../core/model/text/wording';
import { Listing } from '../../core/presentation/listings/listing';
import { lookUp } from '../../core/presentation/listings/viewPlan';
import { describeStaleEntries, NO_BASELINE_OPTION } from '../baseline';
import { collectMarkers, TOOL_OPTIONS } from '../collectMarkers';
import { Exit, type CliCommand } from '../command';
import { RunHistory, SINCE_OPTION } from '../gitHistory';
import { FORMAT_OPTION, formatOf, problemsPlanOf } from '../listing';
import { inGivenFolder, STAGED_OPTION } from '../staged';
import { print, tell } from '../terminal';

const RANKS = new Map<string, number>(SEVERITIES.map((severity, rank) => [severity, rank]));

export const check: CliCommand = {
  name: 'check',
  summary: 'Print the problems, and exit with 1 if any is as severe as --fail-on',
  operands: ['[folder]'],
  options: {
    'fail-on': { value: 'SEVERITY', help: `${SEVERITIES.join(', ')} (default: error)` },
    format: FORMAT_OPTION,
    since: SINCE_OPTION,
    staged: STAGED_OPTION,
    ...TOOL_OPTIONS,
    'no-baseline': NO_BASELINE_OPTION,
  },

  async run(given) {
    const format = formatOf(given);
    const failOn = given.value('fail-on') ?? 'error';
    const limit = lookUp('severity', RANKS, failOn);
    const git = new RunHistory(given);
    return inGivenFolder(given, git.history, async (config) => {
      if (config.file === undefined && !given.flag('detect'))
        tell(`markers: warning: ${config.root} has no markers.json, and so no rules.`);
      const plan = problemsPlanOf(config);
      const narrow = await git.prepare(config, plan, given.value('format') === 'csv');

      const { store, registry, checks, caveats, isBroken, describeGaps, coverage } = await collectMarkers(
        config,
        given,
      );
      const problems = store.find().filter((marker) => severityOf(marker) !== undefined);
      const recent = await narrow(problems, checks);
      const listing = new Listing(plan, recent);
      print(format(listing, registry));

      const { root } = listing;
      const hasFailed = root.markers().some(({ attributes }) => severityRank(attributes) <= limit);
      const counts = SEVERITIES.flatMap((name) => (root.countOf(name) > 0 ? counted(root.countOf(name), name) : []));
      const leftOut = Object.entries({
        suppressed: recent.length - root.size,
        'on older lines': problems.length - recent.length,
      }).flatMap(([why, count]) => (count > 0 ? `${count} ${why}` : []));
      const aside = leftOut.length > 0 ? ` (${leftOut.join(', ')})` : '';
      const since = git.since === undefined ? '' : ` since ${git.since}`;
      const isIncomplete = isBroken || (caveats.length > 0 && !hasFailed);
      const verdict = isIncomplete ? 'Incomplete' : hasFailed ? 'Failed' : 'Passed';
      const found = counts.join(', ') || (isIncomplete ? 'nothing in what was read' : 'no problems');
      const stop = !isIncomplete && caveats.length > 0 ? 'There may be more.' : '';
      const summary = `${verdict} with --fail-on ${failOn}: ${found}${since}${aside}.`;
      const stale = given.flag('no-baseline') ? '' : await describeStaleEntries(config, store, coverage);
      tell([summary, stop, await describeGaps(), stale].filter(Boolean).join(' '));
      return isIncomplete ? Exit.broken : hasFailed ? Exit.failed : Exit.ok;
    });
  },
};
