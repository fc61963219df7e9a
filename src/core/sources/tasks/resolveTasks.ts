import {
  declaredUnder,
  eachWithPath,
  type Contribution,
  type Declared,
  type JsonPath,
  type ReportMistake,
} from '../../declarations/contribution';
import { didYouMean } from '../../declarations/didYouMean';
import { referenceCheck, type ReferenceCheck } from '../../declarations/references';
import type { TagDeclaration, TaskPatternDeclaration } from '../../declarations/taskSchema';
import type { Folders } from '../../model/markers/folders';
import type { Resource } from '../../model/markers/resource';
import { messageOf } from '../../unknownValues';
import { LANGUAGES } from '../languages/languages';
import { expandTags, GROUP_NAMES } from './patterns';
import { taskSettingsOf, type TaskSettings } from './taskSettings';

export interface FolderTasks extends TaskSettings {
  /** Where each pattern is declared. The sub-tag pattern comes last. */
  readonly places: readonly Pick<Declared<unknown>, 'source' | 'path'>[];
}

/** Each key comes from the first source that has it, and a markers.json comes before the user's settings. */
export function resolveTasks(
  sources: readonly Contribution[],
  folders: Folders,
  report: ReportMistake,
): ReadonlyMap<Resource, FolderTasks> {
  const contentTypes = declaredUnder(sources, 'contentTypes').map(({ value }) => value.id);
  const checkContentType = referenceCheck('content type', [...LANGUAGES.keys(), ...contentTypes], report);
  const declared = sources.flatMap((source) => {
    if (!source.declarations.tasks) return [];
    const patterns = validPatterns(source, report, checkContentType);
    const tasks = {
      ...source.declarations.tasks,
      tags: uniqueTags(source, report),
      patterns: patterns?.map(({ value }) => value),
      subTagPattern: validSubTagPattern(source, report),
    };
    return [{ source, patterns, tasks }];
  });
  return new Map(
    folders.settingScopes.map((resource) => {
      const own = declared.filter(({ source }) => (source.folder ?? resource) === resource);
      const patterns = own.find((one) => one.patterns)?.patterns ?? [];
      const subTags = own.find(({ tasks }) => tasks.subTagPattern !== undefined);
      const places = [
        ...patterns.map(({ source, path }) => ({ source, path: [...path, 'pattern'] })),
        ...(subTags ? [{ source: subTags.source, path: ['tasks', 'subTagPattern'] }] : []),
      ];
      return [resource, { ...taskSettingsOf(...own.map(({ tasks }) => tasks)), places }];
    }),
  );
}

function uniqueTags(source: Contribution, report: ReportMistake): TagDeclaration[] | undefined {
  const seen = new Set<string>();
  return source.declarations.tasks?.tags?.filter((value, index) => {
    if (!seen.has(value.name)) return seen.add(value.name);
    report({ value, source, path: ['tasks', 'tags', index] }, ['name'], `The tag "${value.name}" is already listed.`);
    return false;
  });
}

function validPatterns(
  source: Contribution,
  report: ReportMistake,
  checkContentType: ReferenceCheck,
): Declared<TaskPatternDeclaration>[] | undefined {
  return source.declarations.tasks?.patterns?.flatMap((value, index) => {
    const declared = { value, source, path: ['tasks', 'patterns', index] };
    const faults = patternFaults(value);
    for (const [within, message] of faults) report(declared, within, message);
    const types = eachWithPath(value.contentType, ['contentType']);
    const known = types.map(([id, path]) => checkContentType(id, declared, path));
    return faults.length === 0 && known.every(Boolean) ? [declared] : [];
  });
}

function validSubTagPattern(source: Contribution, report: ReportMistake): string | undefined {
  const value = source.declarations.tasks?.subTagPattern;
  const fault = value ? subTagFault(value) : undefined;
  if (fault === undefined) return value;
  report({ value, source, path: ['tasks', 'subTagPattern'] }, [], fault);
  return undefined;
}

export type PatternFault = readonly [within: JsonPath, message: string];

/** Why a task pattern cannot be used. Does not run the pattern. */
export function patternFaults({ pattern, flags = '' }: TaskPatternDeclaration): PatternFault[] {
  const stray = /[^dgimsuv]/u.exec(flags)?.[0];
  if (stray) return [[['flags'], `"${stray}" is no flag of a pattern. Choose from: i, s, u, v.`]];
  if (flags.includes('u') && flags.includes('v')) return [[['flags'], 'The flags "u" and "v" exclude each other.']];
  const groups = groupsOf(expandTags(pattern, [{ name: 'TODO' }]), flags.replace(/[^uv]|(.)(?=.*\1)/g, ''));
  if (typeof groups === 'string') return [[['pattern'], groups]];
  return Object.keys(groups?.groups ?? {})
    .filter((name) => !GROUP_NAMES.includes(name) && !pattern.includes(`\\k<${name}>`))
    .map((name) => [
      ['pattern'],
      `Unknown group "${name}".${didYouMean(name, GROUP_NAMES) || ` Choose from: ${GROUP_NAMES.join(', ')}.`}`,
    ]);
}

export function subTagFault(pattern: string): string | undefined {
  const groups = groupsOf(pattern, '');
  if (typeof groups === 'string') return groups;
  return (groups?.length ?? 0) > 1 ? undefined : 'The pattern needs a group, which gives the sub-tag.';
}

/** A match that lists the pattern's groups without running it, or the error message. */
function groupsOf(pattern: string, flags: string): RegExpExecArray | null | string {
  try {
    new RegExp(pattern, flags);
    // The empty alternative matches first.
    return new RegExp(`|${pattern}`, flags).exec('');
  } catch (error) {
    return `${messageOf(error).replace(/^(Invalid regular expression): .*: /s, '$1: ')}.`;
  }
}
