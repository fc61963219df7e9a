import {
  declaredUnder,
  eachWithPath,
  type Contribution,
  type Declared,
  type JsonPath,
} from '../../declarations/contribution';
import { referenceCheck, uniqueById, type ResolveContext } from '../../declarations/references';
import type { RuleDeclaration } from '../../declarations/ruleSchema';
import type { Folders } from '../../model/markers/folders';
import { asProduced, attributeText, Owner, type Marker } from '../../model/markers/marker';
import type { Resource } from '../../model/markers/resource';
import { messageOf } from '../../unknownValues';
import { LANGUAGES } from '../languages/languages';
import { ruleOf } from './rule';

/** The valid rules of each workspace folder. */
export type FolderRules = ReadonlyMap<Resource, readonly Declared<RuleDeclaration>[]>;

/** Attributes that a rule may not set directly, each with the key that sets it. */
const KEYS = new Map(Object.entries({ message: 'message', severity: 'severity', code: 'id', helpUrl: 'helpUrl' }));

export function resolveRules(
  sources: readonly Contribution[],
  folders: Folders,
  resolving: ResolveContext,
): FolderRules {
  const { report, checkType } = resolving;
  const contentTypes = declaredUnder(sources, 'contentTypes').map(({ value }) => value.id);
  const checkContentType = referenceCheck('content type', [...LANGUAGES.keys(), ...contentTypes], report);

  const isValid = (rule: Declared<RuleDeclaration>): boolean => {
    const { type = 'problem', contentType } = rule.value;
    const faults = [...patternFaults(rule.value), ...otherFaults(rule.value)];
    const isKnown = checkType(type, rule, ['type']);
    if (isKnown && !resolving.types.isSubtype(type, 'problem')) {
      faults.push([['type'], `"${type}" is not a subtype of "problem".`]);
    }
    for (const [within, message] of faults) report(rule, within, message);
    const known = eachWithPath(contentType, ['contentType']).map(([id, path]) => checkContentType(id, rule, path));
    return faults.length === 0 && isKnown && known.every(Boolean);
  };

  const valid = sources.flatMap((source) => uniqueById(declaredUnder([source], 'rules'), report).filter(isValid));
  return new Map(
    folders.all.map(({ resource }) => [
      resource,
      valid.filter(({ source }) => (source.folder ?? resource) === resource),
    ]),
  );
}

/** The rule that found a marker, if one did. */
export function declaredRuleOf(marker: Marker, rules: FolderRules, folders: Folders): RuleDeclaration | undefined {
  if (marker.owner !== Owner.scan) return undefined;
  const code = attributeText(asProduced(marker), 'code');
  return rules.get(folders.placeOf(marker.resource).folder?.resource ?? '')?.find(({ value }) => value.id === code)
    ?.value;
}

type Fault = readonly [within: JsonPath, message: string];

function patternFaults(declaration: RuleDeclaration): Fault[] {
  const { pattern, flags, group } = ruleOf(declaration);
  const stray = /[^dgimsuv]/u.exec(flags)?.[0];
  if (stray) return [[['flags'], `"${stray}" is no flag of a rule. Choose from: i, s, u, v.`]];
  if (flags.includes('u') && flags.includes('v')) return [[['flags'], 'The flags "u" and "v" exclude each other.']];
  try {
    new RegExp(pattern, declaration.flags?.replace(/[^uv]|(.)(?=.*\1)/g, ''));
    if (group === 0) return [];
    // The empty alternative matches first, so the pattern's groups are listed without running it.
    const match = new RegExp(`|${pattern}`, flags).exec('');
    const has = typeof group === 'number' ? group < (match?.length ?? 0) : Object.hasOwn(match?.groups ?? {}, group);
    return has ? [] : [[['group'], `The pattern has no group ${JSON.stringify(group)}.`]];
  } catch (error) {
    return [[['pattern'], `${messageOf(error)}.`]];
  }
}

function* otherFaults({ attributes = {}, helpUrl, fix }: RuleDeclaration): Generator<Fault> {
  for (const name of Object.keys(attributes)) {
    const key = KEYS.get(name);
    if (key) yield [['attributes', name], `The attribute "${name}" comes from the rule's "${key}".`];
  }
  if (helpUrl !== undefined && !(/^https?:\/\//i.test(helpUrl) && URL.canParse(helpUrl))) {
    yield [['helpUrl'], 'A help URL is a web address that starts with https:// or http://.'];
  }
  const labels = new Set<string>();
  for (const [{ label }, path] of eachWithPath(fix, ['fix'])) {
    if (labels.has(label)) yield [[...path, 'label'], `The rule already has a fix "${label}".`];
    labels.add(label);
  }
}
