import { counted, listed } from '../../model/text/wording';
import type { FolderNote } from './folderNote';

/** How a folder's findings compare with its files. */
export interface CheckStatus {
  /** The titles of the checks that have run. */
  readonly titles: readonly string[];
  readonly hasFindings: boolean;
  readonly checkedAt: number | undefined;
  /** Some check is about to catch up, or is doing so. */
  readonly isChecking: boolean;
  /** One for each check that is out of date and will not start by itself. */
  readonly outdated: readonly Outdated[];
}

export interface Outdated {
  readonly title: string;
  /** The project's files that have changed. Undefined if it is not known what the check has seen. */
  readonly files: readonly string[] | undefined;
  readonly hasRun: boolean;
}

export function noteOnChecks({ titles, hasFindings, checkedAt, isChecking, outdated }: CheckStatus): FolderNote {
  const note = { checkedAt, command: 'markers.checkProject' };
  if (outdated.length > 0) return { ...note, message: describeOutdated(outdated), button: 'Check Again' };
  const tools = listed([...new Set(titles)]);
  const result = hasFindings ? `Nothing is listed of what ${tools} found` : `${tools} found no problems`;
  return { ...note, message: isChecking ? 'Checking…' : result, onlyIfEmpty: true };
}

function describeOutdated(outdated: readonly Outdated[]): string {
  const count = new Set(outdated.flatMap(({ files = [] }) => files)).size;
  if (count > 0) return `${counted(count, 'file')} changed since the check`;
  const unrun = [...new Set(outdated.flatMap(({ title, hasRun }) => (hasRun ? [] : title)))];
  if (unrun.length > 0) return `${listed(unrun)} ${unrun.length > 1 ? 'have' : 'has'} not run`;
  return outdated.some(({ files }) => files)
    ? 'Tools, packages or settings changed since the check'
    : 'Files may have changed since the check';
}
