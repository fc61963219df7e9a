import type { CheckDeclaration } from '../../declarations/checkSchema';
import type { MarkerDraft } from '../../model/markers/marker';
import { isAtOrUnderAny } from '../../paths';
import { RULES_SOURCE } from '../rules/matching';
import { sourcesOf, toolWithId } from '../tools/catalog';
import { covers, resolveCheck } from '../tools/resolveCheck';
import { ruleOf } from '../tools/sourcesAndCodes';

/** Which tools and files a scan, check, report or extension covers, and so which problems it can confirm as gone. */
export interface SourceCoverage {
  /** The tools that this source is known to run, as `toolNameOf` names them. */
  readonly tools: ReadonlySet<string>;
  /** The source may run unknown tools too, as a build script does. */
  readonly hasOtherTools: boolean;
  /** `maybe` is for a check, which can report on files that it does not name, such as headers. */
  readonly reads: (path: string) => 'yes' | 'maybe' | 'no';
  /** Whether the source's results for the file's current text are complete. */
  readonly hasLookedAt: (path: string) => boolean;
}

/** The same name for a tool and for its extension. */
export function toolNameOf({ attributes }: Pick<MarkerDraft, 'attributes'>): string {
  return ruleOf({ type: 'problem', attributes }).tool;
}

export function coversTool({ tools, hasOtherTools }: SourceCoverage, tool: string): boolean {
  return tools.has(tool) || (hasOtherTools && tool !== RULES_SOURCE);
}

/** Stands for a report that cannot be read, or for checks that cannot be looked for. */
export const UNKNOWN_COVERAGE: SourceCoverage = {
  tools: new Set(),
  hasOtherTools: true,
  reads: () => 'yes',
  hasLookedAt: () => false,
};

/** @param seen the tools that the scan's problems have named */
export function scanCoverage(seen: Iterable<string>, hasLookedAt: SourceCoverage['hasLookedAt']): SourceCoverage {
  return { tools: new Set([RULES_SOURCE, ...seen]), hasOtherTools: false, reads: () => 'yes', hasLookedAt };
}

/** @param isComplete whether the check has run to its end, on the current files */
export function checkCoverage(check: CheckDeclaration, seen: Iterable<string>, isComplete: boolean): SourceCoverage {
  const resolved = resolveCheck(check);
  const builtIn = toolWithId(resolved.tool)?.declaration;
  const declared = [...sourcesOf(resolved), ...(builtIn ? sourcesOf(builtIn) : [])];
  const named = [check.id, ...declared].map((source) => toolNameOf({ attributes: { source } }));
  return {
    tools: new Set([...named, ...seen]),
    hasOtherTools: declared.length === 0,
    reads: (path) => (isInFolderOf(check, path) && covers(check, path) ? 'yes' : 'maybe'),
    hasLookedAt: () => isComplete,
  };
}

export function isInFolderOf({ cwd = '' }: CheckDeclaration, path: string): boolean {
  return isAtOrUnderAny(path, new Set([cwd.replace(/^\.(\/|$)|\/$/g, '')]));
}

/** A report omits tools that found nothing, so it may cover any tool, but only for files older than the report. */
export function reportCoverage(seen: Iterable<string>, hasLookedAt: SourceCoverage['hasLookedAt']): SourceCoverage[] {
  return [
    { tools: new Set(seen), hasOtherTools: false, reads: () => 'yes', hasLookedAt },
    { tools: new Set(), hasOtherTools: true, reads: (path) => (hasLookedAt(path) ? 'maybe' : 'no'), hasLookedAt },
  ];
}
