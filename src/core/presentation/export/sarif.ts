import type { Location, Log, PropertyBag, Region, ReportingDescriptor, Result } from 'sarif';
import { groupBy } from '../../collections';
import type { RuleDeclaration } from '../../declarations/ruleSchema';
import { lineOf, securitySeverityOf, tagListOf } from '../../model/markers/derivedFields';
import {
  attributeText,
  comparePositions,
  descriptionOf,
  Owner,
  severityOf,
  type Marker,
  type RuleText,
} from '../../model/markers/marker';
import { cellOf, fileOf } from '../../model/markers/notebookCells';
import { escapeMarkdown } from '../../model/text/escaping';
import { oneLine } from '../../model/text/wording';
import type { Registry } from '../../registry/registry';
import { fingerprintOf, hashOf } from '../../sources/baseline/fingerprint';
import { pathInCheckout, type CheckoutInfo } from './checkoutInfo';

/** GitHub refuses a log with more results. */
export const MAX_SCANNING_RESULTS = 25_000;
/** GitHub keeps only this many results, the most severe. */
export const KEPT_SCANNING_RESULTS = 5_000;

/** Not `primaryLocationLineHash`: GitHub's upload action computes that itself, and warns when a value differs. */
const FINGERPRINT_KEY = 'markerWorkbench/v1';

/** GitHub needs a region. The property lets us read the result back as being about the whole file. */
const WHOLE_FILE: Region = { startLine: 1, startColumn: 1, endLine: 1, endColumn: 1, properties: { wholeFile: true } };

/** SARIF 2.1.0, as GitHub code scanning takes it. Paths are relative, so the log is the same on every machine. */
export function toSarif(
  markers: readonly Marker[],
  registry: Registry,
  version: string,
  checkout: CheckoutInfo,
): string {
  const rules = [...groupBy(markers, ruleIdOf)].map(([id, own]) => descriptorOf(id, own, registry));
  const indexes = new Map(rules.map(({ id }, index) => [id, index]));
  const fingerprints = fingerprintsOf(markers, registry, checkout);
  const results = markers.map((marker): Result => {
    const ruleId = ruleIdOf(marker);
    const { message, severity, code, helpUrl, ...attributes } = marker.attributes;
    const text = [cellOf(marker.resource) && lineOf(marker), descriptionOf(marker) || ruleId]
      .filter(Boolean)
      .join(': ');
    return {
      ruleId,
      ruleIndex: indexes.get(ruleId),
      level: levelOf(marker),
      // SARIF escapes literal braces by doubling them.
      message: { text: text.replace(/[{}]/g, '$&$&') },
      locations: [locationOf(marker, pathInCheckout(marker.resource, registry.folders, checkout))],
      partialFingerprints: { [FINGERPRINT_KEY]: fingerprints.get(marker) ?? '' },
      properties: { type: marker.type, attributes, ...ratingOf(marker) },
    };
  });
  const log: Log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'Marker Workbench', version, rules } }, columnKind: 'utf16CodeUnits', results }],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}

/** The baseline's fingerprints, which hold no line number. Equal problems are numbered from the top of the file. */
function fingerprintsOf(
  markers: readonly Marker[],
  { folders }: Registry,
  checkout: CheckoutInfo,
): Map<Marker, string> {
  const fingerprints = new Map<Marker, string>();
  const counts = new Map<string, number>();
  for (const [file, own] of groupBy(markers, ({ resource }) => resource)) {
    const path = pathInCheckout(file, folders, checkout) ?? folders.placeOf(file).name;
    const lines = own.some(({ range }) => range) ? checkout.linesOf(file) : undefined;
    for (const marker of own.toSorted(comparePositions)) {
      const hash = hashOf(`${path}\0${fingerprintOf(marker, lines)}`);
      const count = (counts.get(hash) ?? 0) + 1;
      counts.set(hash, count);
      fingerprints.set(marker, `${hash}:${count}`);
    }
  }
  return fingerprints;
}

/** A cell's lines are not those of its notebook's file, so the message names them instead. */
function locationOf({ resource, range }: Marker, path: string | undefined): Location {
  const uri = path?.split('/').map(encodeURIComponent).join('/');
  return {
    physicalLocation: {
      artifactLocation: uri === undefined ? { uri: fileOf(resource) } : { uri: uri || '.', uriBaseId: '%SRCROOT%' },
      region:
        range && !cellOf(resource)
          ? {
              startLine: range.startLine + 1,
              startColumn: range.startColumn + 1,
              endLine: range.endLine + 1,
              endColumn: range.endColumn + 1,
            }
          : WHOLE_FILE,
    },
  };
}

const LEVELS = { error: 'error', warning: 'warning', info: 'note', hint: 'note' } as const;
// GitHub's limits.
const MAX_NAME_LENGTH = 255;
const MAX_DESCRIPTION_LENGTH = 1000;
const MAX_TAGS = 10;

function levelOf(marker: Marker): Result.level {
  return LEVELS[severityOf(marker) ?? 'info'];
}

function ruleIdOf(marker: Marker): string {
  const id = attributeText(marker, 'code') || attributeText(marker, 'tag') || marker.type;
  if (id.length <= MAX_NAME_LENGTH) return id;
  const hash = hashOf(id);
  return oneLine(id, MAX_NAME_LENGTH - hash.length) + hash;
}

/** A finding's own tags and security severity, which may differ from those of its rule's other findings. */
function ratingOf(marker: Marker): PropertyBag {
  const tags = [...new Set(tagListOf(marker))];
  return { ...(tags.length > 0 && { tags }), 'security-severity': securitySeverityOf(marker)?.toString() };
}

/** Describes a rule from its declaration in markers.json, or else from its report, or else from its markers. */
function descriptorOf(id: string, markers: readonly Marker[], registry: Registry): ReportingDescriptor {
  const [first] = markers;
  if (!first) return { id };
  const sources = [...new Set(markers.flatMap((marker) => attributeText(marker, 'source') || []))];
  const helpUri = markers.map(helpUriOf).find(Boolean);
  const rule = declarationOf(first, registry);
  // Two tools may use one id for different rules.
  const reported = sources.length === 1 ? markers.find(({ details }) => details?.rule)?.details?.rule : undefined;
  const { short, full } = rule
    ? fromDeclaration(rule)
    : (fromReport(reported) ?? fromMarkers(first, markers, sources, registry));
  const text = oneLine(full, MAX_DESCRIPTION_LENGTH);
  // `help` has no length limit, so an overlong description goes there.
  const help = reported?.help ?? (full.length > MAX_DESCRIPTION_LENGTH ? reported?.description : undefined);
  return {
    id,
    name: id,
    shortDescription: { text: oneLine(short, MAX_NAME_LENGTH) },
    fullDescription: { text },
    help: {
      text: help ?? text + (helpUri ? `\n\nSee ${helpUri}` : ''),
      markdown: help ?? escapeMarkdown(text) + (helpUri ? `\n\nSee <${helpUri}>` : ''),
    },
    helpUri,
    defaultConfiguration: { level: levelOf(first) },
    properties: propertiesOf(markers, sources),
  };
}

/** GitHub reads these from the rule alone: the tags that all its findings have, and the worst score. */
function propertiesOf(markers: readonly Marker[], sources: readonly string[]): PropertyBag {
  const [first = [], ...others] = [...groupBy(markers, ({ attributes }) => attributes.tags).values()].map(([one]) =>
    one ? tagListOf(one) : [],
  );
  const shared = first.filter((tag) => others.every((tags) => tags.includes(tag)));
  const worst = markers.reduce((most, marker) => Math.max(most, securitySeverityOf(marker) ?? -1), -1);
  return {
    tags: [...new Set([...shared, ...sources])].slice(0, MAX_TAGS),
    ...(worst >= 0 && { 'security-severity': String(worst) }),
  };
}

interface Descriptions {
  readonly short: string;
  readonly full: string;
}

function declarationOf(marker: Marker, { folders, rules }: Registry): RuleDeclaration | undefined {
  const folder = marker.owner === Owner.scan ? folders.folderOf(marker.resource) : undefined;
  return folder && rules.get(folder.resource)?.find(({ value }) => value.id === marker.attributes.code)?.value;
}

function fromReport({ summary, description }: RuleText = {}): Descriptions | undefined {
  return summary === undefined ? undefined : { short: summary, full: description ?? summary };
}

function fromDeclaration({ id, message, pattern, fix = [] }: RuleDeclaration): Descriptions {
  const said = message?.replace(/\$(?:[$&]|\d\d?|<[^>$]*>)/g, (reference) => (reference === '$$' ? '$' : '…')) ?? '';
  const short = /\p{L}/u.test(said) ? said : id;
  const fixes = [fix].flat().map(({ label }) => `Fix: ${sentence(label)}`);
  return { short, full: [sentence(short), `The rule ${id} of markers.json marks /${pattern}/.`, ...fixes].join(' ') };
}

/** GitHub titles every alert of a rule with the short description, so that must fit all of the rule's markers. */
function fromMarkers(first: Marker, all: readonly Marker[], sources: string[], { types }: Registry): Descriptions {
  const kind = attributeText(first, 'code') || attributeText(first, 'tag') || types.nameOf(first.type);
  const name = sources.length > 0 ? `${kind} from ${sources.join(', ')}` : kind;
  const example = descriptionOf(first).trim();
  if (example === '') return { short: name, full: sentence(name) };
  const isShared = all.every((marker) => descriptionOf(marker).trim() === example);
  return { short: isShared ? example : name, full: `${name}${isShared ? '' : ', such as'}: ${example}` };
}

function sentence(text: string): string {
  return /[.!?]$/.test(text) ? text : `${text}.`;
}

function helpUriOf(marker: Marker): string | undefined {
  const url = attributeText(marker, 'helpUrl');
  return url !== undefined && URL.canParse(url) ? new URL(url).href : undefined;
}
