import type { CheckDeclaration } from '../declarations/checkSchema';
import type { MarkerDraft } from '../markers/marker';
import { RULES_SOURCE } from '../rules/matching';
import { isAtOrUnderAny } from '../text/paths';
import { sourcesOf, toolWithId } from '../tools/catalog';
import { ruleOf } from '../tools/names';
import { covers, resolveCheck } from '../tools/resolveCheck';

/** Something that reports problems, and so can vouch that one is gone: a scan, a check, a report or an extension. */
export interface Witness {
  /** The tools that it is known to speak for, as `toolNameOf` gives them. */
  readonly tools: ReadonlySet<string>;
  /** It may speak for others too, as a build script does. */
  readonly hasOtherTools: boolean;
  /** Whether it reads a file. A check may also report in files that it does not name, such as headers. */
  readonly reads: (path: string) => 'yes' | 'maybe' | 'no';
  /** Whether all that it has to say of the file's present text is known. */
  readonly hasLookedAt: (path: string) => boolean;
}

/** One name for a tool and its extension. */
export function toolNameOf({ attributes }: Pick<MarkerDraft, 'attributes'>): string {
  return ruleOf({ type: 'problem', attributes }).tool;
}

export function speaksFor({ tools, hasOtherTools }: Witness, tool: string): boolean {
  return tools.has(tool) || (hasOtherTools && tool !== RULES_SOURCE);
}

/** Stands for a report that cannot be read, or for checks that cannot be looked for. */
export const UNKNOWN_WITNESS: Witness = {
  tools: new Set(),
  hasOtherTools: true,
  reads: () => 'yes',
  hasLookedAt: () => false,
};

/** @param seen the tools that it has named in its problems */
export function scanWitness(seen: Iterable<string>, hasLookedAt: Witness['hasLookedAt']): Witness {
  return { tools: new Set([RULES_SOURCE, ...seen]), hasOtherTools: false, reads: () => 'yes', hasLookedAt };
}

/** @param isComplete it has run to its end, on the files as they are now */
export function checkWitness(check: CheckDeclaration, seen: Iterable<string>, isComplete: boolean): Witness {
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

/** A report names no tool that has found nothing, so it may speak for any, but only of files that are older. */
export function reportWitnesses(seen: Iterable<string>, hasLookedAt: Witness['hasLookedAt']): Witness[] {
  return [
    { tools: new Set(seen), hasOtherTools: false, reads: () => 'yes', hasLookedAt },
    { tools: new Set(), hasOtherTools: true, reads: (path) => (hasLookedAt(path) ? 'maybe' : 'no'), hasLookedAt },
  ];
}
