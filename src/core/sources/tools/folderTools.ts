import type { CheckDeclaration } from '../../declarations/checkSchema';
import { declaredUnder, type Contribution, type Declared, type ReportMistake } from '../../declarations/contribution';
import { uniqueById } from '../../declarations/references';
import type { PathMapping, ReportDeclaration } from '../../declarations/reportSchema';
import type { Folders } from '../../model/markers/folders';
import type { Resource } from '../../model/markers/resource';
import { charsetNamed } from '../../model/text/charset';
import { sourcesOf } from './catalog';
import { mistakesInCheck, mistakesInMatchers } from './checkMistakes';
import type { Aliases } from './duplicateProblems';

/** How other tools' findings get into one workspace folder. */
export interface Tools {
  readonly reports: readonly ReportDeclaration[];
  readonly checks: readonly CheckDeclaration[];
  /** The checks with `configs`, which run only where they are detected. */
  readonly detectable: readonly Declared<CheckDeclaration>[];
  readonly pathMappings: readonly PathMapping[];
}

export const NO_TOOLS: Tools = { reports: [], checks: [], detectable: [], pathMappings: [] };

export function resolveTools(
  sources: readonly Contribution[],
  folders: Folders,
  report: ReportMistake,
): Map<Resource, Tools> {
  // With a mistake in how it is read, a check or report could pass for clean.
  const isSound = (declared: Declared<CheckDeclaration | ReportDeclaration>): boolean => {
    const { value } = declared;
    const mistakes = [
      ...mistakesInMatchers(value.problemMatcher, ['problemMatcher']),
      ...('command' in value ? mistakesInCheck(value) : []),
    ];
    if (value.encoding !== undefined && !charsetNamed(value.encoding)) {
      const message = `"encoding" must name an encoding, such as "utf8", "cp850" or "shiftjis", not "${value.encoding}".`;
      mistakes.push({ path: ['encoding'], message });
    }
    for (const { path, message } of mistakes) report(declared, path, message);
    return mistakes.length === 0;
  };
  const reports = declaredUnder(sources, 'reports').filter(isSound);
  const checks = sources.flatMap((source) => uniqueById(declaredUnder([source], 'checks'), report)).filter(isSound);
  return new Map(
    folders.all.map(({ resource }) => {
      const own = sources.filter(({ folder }) => (folder ?? resource) === resource);
      const ownChecks = checks.filter(({ source }) => own.includes(source));
      const tools: Tools = {
        reports: reports.filter(({ source }) => own.includes(source)).map(({ value }) => value),
        checks: ownChecks.flatMap(({ value }) => (value.configs ? [] : value)),
        detectable: ownChecks.filter(({ value }) => value.configs),
        pathMappings: declaredUnder(own, 'pathMappings').map(({ value }) => value),
      };
      return [resource, tools];
    }),
  );
}

/** All checks of the given folders, including the detectable ones. */
export function declarationsIn(all: Iterable<Tools>): CheckDeclaration[] {
  return [...all].flatMap(({ checks, detectable }) => [...checks, ...detectable.map(({ value }) => value)]);
}

export function aliasesIn(all: Iterable<Tools>): Aliases {
  const lists = declarationsIn(all).map((check) => sourcesOf({ source: check.id, ...check }));
  return new Map(lists.flatMap((names) => names.map((name) => [name, names[0] ?? name])));
}
