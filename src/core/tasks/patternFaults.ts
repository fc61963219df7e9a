import type { JsonPath } from '../declarations/contribution';
import { didYouMean } from '../declarations/spelling';
import type { PatternDeclaration } from '../declarations/taskSchema';
import { messageOf } from '../unknowns';
import { expandTags, GROUP_NAMES } from './patterns';

export type Fault = readonly [within: JsonPath, message: string];

/** Why a task pattern cannot be used. Does not run the pattern. */
export function patternFaults({ pattern, flags = '' }: PatternDeclaration): Fault[] {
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
