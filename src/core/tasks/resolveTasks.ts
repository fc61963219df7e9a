import {
  declaredUnder,
  eachWithPath,
  type Contribution,
  type Declared,
  type Report,
} from '../declarations/contribution';
import { referenceCheck, type ReferenceCheck } from '../declarations/resolving';
import type { PatternDeclaration, TagDeclaration } from '../declarations/taskSchema';
import { LANGUAGES } from '../languages/languages';
import type { Folders } from '../markers/folders';
import type { Resource } from '../markers/resource';
import { patternFaults, subTagFault } from './patternFaults';
import { taskSettingsOf, type TaskSettings } from './taskSettings';

export interface FolderTasks extends TaskSettings {
  /** Where each pattern is declared. The sub-tag pattern comes last. */
  readonly places: readonly Pick<Declared<unknown>, 'source' | 'path'>[];
}

/** Each key comes from the first source that has it, and a markers.json comes before the user's settings. */
export function resolveTasks(
  sources: readonly Contribution[],
  folders: Folders,
  report: Report,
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
    folders.homes.map((resource) => {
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

function uniqueTags(source: Contribution, report: Report): TagDeclaration[] | undefined {
  const seen = new Set<string>();
  return source.declarations.tasks?.tags?.filter((value, index) => {
    if (!seen.has(value.name)) return seen.add(value.name);
    report({ value, source, path: ['tasks', 'tags', index] }, ['name'], `The tag "${value.name}" is already listed.`);
    return false;
  });
}

function validPatterns(
  source: Contribution,
  report: Report,
  checkContentType: ReferenceCheck,
): Declared<PatternDeclaration>[] | undefined {
  return source.declarations.tasks?.patterns?.flatMap((value, index) => {
    const declared = { value, source, path: ['tasks', 'patterns', index] };
    const faults = patternFaults(value);
    for (const [within, message] of faults) report(declared, within, message);
    const types = eachWithPath(value.contentType, ['contentType']);
    const known = types.map(([id, path]) => checkContentType(id, declared, path));
    return faults.length === 0 && known.every(Boolean) ? [declared] : [];
  });
}

function validSubTagPattern(source: Contribution, report: Report): string | undefined {
  const value = source.declarations.tasks?.subTagPattern;
  const fault = value ? subTagFault(value) : undefined;
  if (fault === undefined) return value;
  report({ value, source, path: ['tasks', 'subTagPattern'] }, [], fault);
  return undefined;
}
