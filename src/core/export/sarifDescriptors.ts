import type { PropertyBag, ReportingDescriptor, Result } from 'sarif';
import { hashOf } from '../baseline/baseline';
import { groupBy } from '../collections';
import type { RuleDeclaration } from '../declarations/ruleSchema';
import { attributeText, descriptionOf, Owner, severityOf, type Marker, type RuleText } from '../markers/marker';
import { securitySeverityOf } from '../markers/securityLevel';
import { tagListOf } from '../markers/tags';
import type { Registry } from '../registry/registry';
import { escapeMarkdown } from '../text/markdown';
import { oneLine } from '../text/wording';

const LEVELS = { error: 'error', warning: 'warning', info: 'note', hint: 'note' } as const;
// GitHub's limits.
const MAX_NAME_LENGTH = 255;
const MAX_DESCRIPTION_LENGTH = 1000;
const MAX_TAGS = 10;

export function levelOf(marker: Marker): Result.level {
  return LEVELS[severityOf(marker) ?? 'info'];
}

export function ruleIdOf(marker: Marker): string {
  const id = attributeText(marker, 'code') || attributeText(marker, 'tag') || marker.type;
  if (id.length <= MAX_NAME_LENGTH) return id;
  const hash = hashOf(id);
  return oneLine(id, MAX_NAME_LENGTH - hash.length) + hash;
}

/** A finding's own tags and security severity, which may differ from those of its rule's other findings. */
export function ratingOf(marker: Marker): PropertyBag {
  const tags = [...new Set(tagListOf(marker))];
  return { ...(tags.length > 0 && { tags }), 'security-severity': securitySeverityOf(marker)?.toString() };
}

/** Describes a rule from its declaration in markers.json, or else from its report, or else from its markers. */
export function descriptorOf(id: string, markers: readonly Marker[], registry: Registry): ReportingDescriptor {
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
