import { version } from '../../package.json';
import { ourId } from '../core/eclipse/builtInIds';
import { formatNumber } from '../core/model/text/wording';
import { toCompilerLine, toCsv, toJson } from '../core/presentation/export/formats';
import { toWorkflowCommands } from '../core/presentation/export/gitHubAnnotations';
import { KEPT_SCANNING_RESULTS, MAX_SCANNING_RESULTS, toSarif } from '../core/presentation/export/sarif';
import type { Listing } from '../core/presentation/listings/listing';
import { lookUp, planView, type ViewPlan } from '../core/presentation/listings/viewPlan';
import type { Registry } from '../core/registry/registry';
import type { Field } from '../core/views/fields';
import type { Filter } from '../core/views/filter';
import { NO_FOCUS } from '../core/views/filterScope';
import type { View } from '../core/views/view';
import { checkoutOf } from './checkoutInfo';
import type { Arguments, Option } from './command';
import type { ProjectConfig } from './projectConfig';
import { tell, withoutControls } from './terminal';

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
export function planOf(config: ProjectConfig, choices: ListingChoices): ViewPlan {
  const { registry, folder } = config;
  const grouping = lookUp('grouping', registry.groupings, ourId('groupings', choices.grouping ?? 'none')).id;
  const filters = (choices.filters ?? []).map((id) =>
    checkedFilter(lookUp('filter', registry.filters, ourId('filters', id))),
  );
  const focus = { ...NO_FOCUS, selection: [folder] };
  return planView(registry, choices.view, { grouping, sort: BY_PLACE }, { focus, filters, showHints: true });
}

/** Only a suppression hides a problem here, however markers.json has narrowed the Problems view. */
export function problemsPlanOf(config: ProjectConfig): ViewPlan {
  return planOf(config, { view: { ...lookUp('view', config.registry.views, 'problems'), hasType: () => true } });
}

/** The folder counts as the selection. Throws for a scope that would then hide everything. */
function checkedFilter(filter: Filter): Filter {
  if (['any', 'selectedAndChildren', 'sameContainer', 'branch', 'mine'].includes(filter.scope)) return filter;
  throw new Error(`The filter "${filter.id}" has the scope "${filter.scope}", which only the editor knows.`);
}

type Format = (listing: Listing, registry: Registry) => string;

const FORMATS = new Map<string, Format>([
  ['text', toText],
  ['json', ({ root }, { folders }) => escaped(toJson(root.markers(), folders))],
  ['csv', toWideCsv],
  ['sarif', toSarifLog],
  ['github', ({ root }, registry) => toWorkflowCommands(root.markers(), registry, checkoutOf(registry.folders))],
]);

/** These columns are left out when empty, because existing scripts expect the CSV without them. */
const ONLY_IF_FILLED = ['securitySeverity', 'tags'];

export const FORMAT_OPTION: Option = { value: 'FORMAT', help: `${[...FORMATS.keys()].join(', ')} (default: text)` };

export function formatOf(given: Arguments): Format {
  return lookUp('format', FORMATS, given.value('format') ?? 'text');
}

function toText({ plan, groups }: Listing, registry: Registry): string {
  const sections = groups.map((group) => {
    const heading =
      plan.groupings.length > 0 ? `${withoutControls(group.entry.label)} (${formatNumber(group.size)})\n` : '';
    const lines = group.markers().map((marker) => `${heading && '  '}${toCompilerLine(marker, registry)}\n`);
    return heading + lines.join('');
  });
  return sections.join('\n');
}

function toSarifLog({ root }: Listing, registry: Registry): string {
  if (root.size > KEPT_SCANNING_RESULTS) {
    tell(
      `markers: warning: The log has ${formatNumber(root.size)} results. ` +
        `GitHub code scanning keeps only the ${formatNumber(KEPT_SCANNING_RESULTS)} most severe, ` +
        `and refuses an upload with more than ${formatNumber(MAX_SCANNING_RESULTS)}.`,
    );
  }
  return escaped(toSarif(root.markers(), registry, version, checkoutOf(registry.folders)));
}

/** Includes hidden columns, which the command line cannot turn on, but not those that change between runs. */
function toWideCsv(listing: Listing): string {
  const fields = listing.plan.view.columns.flatMap(({ field, visible, isExtra }) =>
    visible || !(field.isFromGit || isExtra) ? field : [],
  );
  const isUnused = ({ id, text }: Field): boolean =>
    ONLY_IF_FILLED.includes(id) && !listing.root.markers().some((marker) => text(marker) !== '');
  return toCsv(
    listing,
    fields.filter((field) => field.id !== 'id' && field.id !== 'created' && !isUnused(field)),
  );
}

/** `JSON.stringify` leaves these control characters raw. */
function escaped(json: string): string {
  return json.replace(/[\u007f-\u009f]/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`);
}
