import { ourId } from '../../core/eclipse/builtInIds';
import { Listing } from '../../core/presentation/listings/listing';
import { lookUp } from '../../core/presentation/listings/viewPlan';
import { NO_BASELINE_OPTION } from '../baseline';
import { collectMarkers, TOOL_OPTIONS } from '../collectMarkers';
import { Exit, type CliCommand } from '../command';
import { RunHistory, SINCE_OPTION } from '../gitHistory';
import { FORMAT_OPTION, formatOf, planOf } from '../listing';
import { inGivenFolder, STAGED_OPTION } from '../staged';
import { print } from '../terminal';

export const list: CliCommand = {
  name: 'list',
  summary: 'Print the markers of a folder',
  operands: ['[folder]'],
  options: {
    format: FORMAT_OPTION,
    view: { value: 'ID', help: 'problems, tasks, or a view of markers.json (default: all)' },
    'group-by': { value: 'ID', help: 'severity, code, file, tag, or any other grouping (default: none)' },
    filter: { value: 'ID', help: 'Show what passes this filter; repeat it to show what passes any (default: none)' },
    since: SINCE_OPTION,
    staged: STAGED_OPTION,
    ...TOOL_OPTIONS,
    'no-baseline': NO_BASELINE_OPTION,
  },

  async run(given) {
    const format = formatOf(given);
    const git = new RunHistory(given);
    return inGivenFolder(given, git.history, async (config) => {
      const plan = planOf(config, {
        view: lookUp('view', config.registry.views, ourId('views', given.value('view') ?? 'all')),
        grouping: given.value('group-by'),
        filters: given.values('filter'),
      });
      const narrow = await git.prepare(config, plan, given.value('format') === 'csv');
      const { store, registry, checks, isBroken } = await collectMarkers(config, given);
      print(format(new Listing(plan, await narrow(store.find(), checks)), registry));
      return isBroken ? Exit.broken : Exit.ok;
    });
  },
};
