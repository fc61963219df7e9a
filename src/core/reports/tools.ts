import { declaredUnder, type Contribution, type Report } from '../declarations/contribution';
import type { CheckDeclaration, PathMapping, ReportDeclaration } from '../declarations/reportSchema';
import { uniqueById } from '../declarations/resolving';
import type { Folders } from '../markers/folders';
import type { Resource } from '../markers/resource';

/** How other tools' findings get into one workspace folder. */
export interface Tools {
  readonly reports: readonly ReportDeclaration[];
  readonly checks: readonly CheckDeclaration[];
  readonly pathMappings: readonly PathMapping[];
}

export const NO_TOOLS: Tools = { reports: [], checks: [], pathMappings: [] };

export function resolveTools(sources: readonly Contribution[], folders: Folders, report: Report): Map<Resource, Tools> {
  const checks = sources.flatMap((source) => uniqueById(declaredUnder([source], 'checks'), report));
  return new Map(
    folders.all.map(({ resource }) => {
      const own = sources.filter(({ folder }) => (folder ?? resource) === resource);
      const tools: Tools = {
        reports: declaredUnder(own, 'reports').map(({ value }) => value),
        checks: checks.filter(({ source }) => own.includes(source)).map(({ value }) => value),
        pathMappings: declaredUnder(own, 'pathMappings').map(({ value }) => value),
      };
      return [resource, tools];
    }),
  );
}
