import { ourId } from '../core/eclipse/builtInIds';
import { lookUp, planView, type Plan } from '../core/listings/plan';
import type { Filter } from '../core/views/filter';
import { NO_FOCUS } from '../core/views/scope';
import type { View } from '../core/views/view';
import type { ProjectConfig } from './projectConfig';

export interface ListingChoices {
  readonly view: View;
  readonly grouping?: string | undefined;
  readonly filters?: readonly string[];
}

const BY_PLACE = ['file', 'location'].map((field) => ({ field, reversed: false }));

/**
 * Checks the choices before any marker is looked for. Suppressions apply; a filter does only if it is named, because
 * which are switched on is each user's own choice.
 */
export function planOf(config: ProjectConfig, choices: ListingChoices): Plan {
  const { registry, folder } = config;
  const grouping = lookUp('grouping', registry.groupings, ourId('groupings', choices.grouping ?? 'none')).id;
  const filters = (choices.filters ?? []).map((id) =>
    checkedFilter(lookUp('filter', registry.filters, ourId('filters', id))),
  );
  const focus = { ...NO_FOCUS, selection: [folder] };
  return planView(registry, choices.view, { grouping, sort: BY_PLACE }, { focus, filters, showHints: true });
}

/** Only a suppression hides a problem here, however markers.json has narrowed the Problems view. */
export function problemsPlanOf(config: ProjectConfig): Plan {
  return planOf(config, { view: { ...lookUp('view', config.registry.views, 'problems'), hasType: () => true } });
}

/** The folder counts as the selection. Throws for a scope that would then hide everything. */
function checkedFilter(filter: Filter): Filter {
  if (['any', 'selectedAndChildren', 'sameContainer', 'branch', 'mine'].includes(filter.scope)) return filter;
  throw new Error(`The filter "${filter.id}" has the scope "${filter.scope}", which only the editor knows.`);
}
