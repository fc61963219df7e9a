import { version } from '../../package.json';
import { toCsv } from '../core/export/csv';
import { toJson } from '../core/export/json';
import { toCompilerLine } from '../core/export/plainText';
import { toSarif } from '../core/export/sarif';
import type { Listing } from '../core/listings/listing';
import { lookUp } from '../core/listings/plan';
import type { Registry } from '../core/registry/registry';
import { formatNumber } from '../core/text/wording';
import type { Arguments, Option } from './command';
import { inert } from './terminal';

type Format = (listing: Listing, registry: Registry) => string;

const FORMATS = new Map<string, Format>([
  ['text', toText],
  ['json', ({ root }, { folders }) => escaped(toJson(root.markers(), folders))],
  ['csv', toWideCsv],
  ['sarif', ({ root }, registry) => escaped(toSarif(root.markers(), registry, version))],
]);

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

/** Hidden columns too, since there is no way to show them here; but not those that differ from run to run. */
function toWideCsv(listing: Listing): string {
  const fields = listing.plan.view.columns.map(({ field }) => field);
  return toCsv(
    listing,
    fields.filter(({ id }) => id !== 'id' && id !== 'created'),
  );
}

/** `JSON.stringify` leaves these control characters raw. */
function escaped(json: string): string {
  return json.replace(/[\u007f-\u009f]/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`);
}
