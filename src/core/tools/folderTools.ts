import { declaredUnder, type Contribution, type Declared, type Report } from '../declarations/contribution';
import type { CheckDeclaration, PathMapping, ReportDeclaration } from '../declarations/reportSchema';
import { uniqueById } from '../declarations/resolving';
import type { Folders } from '../markers/folders';
import type { Resource } from '../markers/resource';
import { mistakesInMatchers } from './logs/matchers/matcherMistakes';

/** How other tools' findings get into one workspace folder. */
export interface Tools {
  readonly reports: readonly ReportDeclaration[];
  readonly checks: readonly CheckDeclaration[];
  readonly pathMappings: readonly PathMapping[];
}

export const NO_TOOLS: Tools = { reports: [], checks: [], pathMappings: [] };

export function resolveTools(sources: readonly Contribution[], folders: Folders, report: Report): Map<Resource, Tools> {
  // Without its matcher, a check or report could pass for clean.
  const isSound = (declared: Declared<CheckDeclaration | ReportDeclaration>): boolean => {
    const mistakes = mistakesInMatchers(declared.value.problemMatcher, ['problemMatcher']);
    for (const { path, message } of mistakes) report(declared, path, message);
    return mistakes.length === 0;
  };
  const reports = declaredUnder(sources, 'reports').filter(isSound);
  const checks = sources.flatMap((source) => uniqueById(declaredUnder([source], 'checks'), report)).filter(isSound);
  return new Map(
    folders.all.map(({ resource }) => {
      const own = sources.filter(({ folder }) => (folder ?? resource) === resource);
      const tools: Tools = {
        reports: reports.filter(({ source }) => own.includes(source)).map(({ value }) => value),
        checks: checks.filter(({ source }) => own.includes(source)).map(({ value }) => value),
        pathMappings: declaredUnder(own, 'pathMappings').map(({ value }) => value),
      };
      return [resource, tools];
    }),
  );
}
