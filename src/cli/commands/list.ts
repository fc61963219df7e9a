import { ourId } from '../../core/eclipse/builtInIds';
import { lookUp } from '../../core/listings/plan';
import { NO_BASELINE_OPTION } from '../baseline';
import { collect } from '../collect';
import { Exit, type Command } from '../command';
import { FORMAT_OPTION, formatOf } from '../formats';
import { listerOf } from '../listing';
import { readProjectConfig } from '../projectConfig';
import { print } from '../terminal';
import { TOOL_OPTIONS } from '../tools';

export const list: Command = {
  name: 'list',
  summary: 'Print the markers of a folder',
  operands: ['[folder]'],
  options: {
    format: FORMAT_OPTION,
    view: { value: 'ID', help: 'problems, tasks, or a view of markers.json (default: all)' },
    'group-by': { value: 'ID', help: 'severity, code, file, tag, or any other grouping (default: none)' },
    filter: { value: 'ID', help: 'Show what passes this filter; repeat it to show what passes any (default: none)' },
    ...TOOL_OPTIONS,
    'no-baseline': NO_BASELINE_OPTION,
  },

  async run(given) {
    const format = formatOf(given);
    const config = await readProjectConfig(given.operands[0]);
    const listingOf = listerOf(config, {
      view: lookUp('view', config.registry.views, ourId('views', given.value('view') ?? 'all')),
      grouping: given.value('group-by'),
      filters: given.values('filter'),
    });
    const { store, registry } = await collect(config, given, !given.flag('no-baseline'));
    print(format(listingOf(store.find()), registry));
    return Exit.ok;
  },
};
