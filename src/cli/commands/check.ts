import { lookUp } from '../../core/listings/plan';
import { SEVERITIES, severityOf, severityRank } from '../../core/markers/marker';
import { counted } from '../../core/text/wording';
import { NO_BASELINE_OPTION } from '../baseline';
import { collect } from '../collect';
import { Exit, type Command } from '../command';
import { FORMAT_OPTION, formatOf } from '../formats';
import { listerOf } from '../listing';
import { readProjectConfig } from '../projectConfig';
import { print, tell } from '../terminal';
import { TOOL_OPTIONS } from '../tools';

const RANKS = new Map<string, number>(SEVERITIES.map((severity, rank) => [severity, rank]));

export const check: Command = {
  name: 'check',
  summary: 'Print the problems, and exit with 1 if any is as severe as --fail-on',
  operands: ['[folder]'],
  options: {
    'fail-on': { value: 'SEVERITY', help: `${SEVERITIES.join(', ')} (default: error)` },
    format: FORMAT_OPTION,
    ...TOOL_OPTIONS,
    'no-baseline': NO_BASELINE_OPTION,
  },

  async run(given) {
    const format = formatOf(given);
    const failOn = given.value('fail-on') ?? 'error';
    const limit = lookUp('severity', RANKS, failOn);
    const config = await readProjectConfig(given.operands[0]);
    if (config.file === undefined) tell(`markers: warning: ${config.root} has no markers.json, and so no rules.`);
    // Only a suppression hides a problem here, however markers.json has narrowed the Problems view.
    const view = { ...lookUp('view', config.registry.views, 'problems'), hasType: () => true };
    const listingOf = listerOf(config, { view });

    const { store, registry } = await collect(config, given, !given.flag('no-baseline'));
    const problems = store.find().filter((marker) => severityOf(marker) !== undefined);
    const listing = listingOf(problems);
    print(format(listing, registry));

    const { root } = listing;
    const hasFailed = root.markers().some(({ attributes }) => severityRank(attributes) <= limit);
    const counts = SEVERITIES.flatMap((name) => (root.countOf(name) > 0 ? counted(root.countOf(name), name) : []));
    const suppressed = problems.length > root.size ? ` (${problems.length - root.size} suppressed)` : '';
    tell(
      `${hasFailed ? 'Failed' : 'Passed'} with --fail-on ${failOn}: ${counts.join(', ') || 'no problems'}${suppressed}.`,
    );
    return hasFailed ? Exit.failed : Exit.ok;
  },
};
