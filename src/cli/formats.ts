import { version } from '../../package.json';
import { toCsv } from '../core/export/csv';
import { toJson } from '../core/export/json';
import { toCompilerLine } from '../core/export/plainText';
import { KEPT_SCANNING_RESULTS, MAX_SCANNING_RESULTS, toSarif } from '../core/export/sarif';
import { toWorkflowCommands } from '../core/export/workflowCommands';
import type { Listing } from '../core/listings/listing';
import { lookUp } from '../core/listings/plan';
import type { Registry } from '../core/registry/registry';
import { formatNumber } from '../core/text/wording';
import type { Field } from '../core/views/fields';
import { checkoutOf } from './checkout';
import type { Arguments, Option } from './command';
import { inert, tell } from './terminal';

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
    const heading = plan.groupings.length > 0 ? `${inert(group.entry.label)} (${formatNumber(group.size)})\n` : '';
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
