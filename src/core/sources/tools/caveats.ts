import { counted, listed, oneLine } from '../../model/text/wording';
import type { Doubts } from './importedReport';
import { nameOfCheck, type ProjectCheck } from './projectCheck';

/** Why a check or a report may lack findings. An error means that the tool broke. Info never fails a run. */
export interface Caveat {
  readonly severity: 'error' | 'warning' | 'info';
  readonly message: string;
  /** The tool stopped early, but did not break. */
  readonly isStop?: true;
  /** The run is complete despite this caveat. */
  readonly isNote?: true;
  /** The files that caused it, relative to the workspace folder. */
  readonly files?: readonly string[];
}

const MAX_NAMED_FILES = 3;

export function textOfCaveat({ message, files = [] }: Caveat): string {
  return files.length === 0 ? message : `${message} See ${oneLine(listed(files, MAX_NAMED_FILES))}.`;
}

/** @param subject what begins the sentence, such as "ESLint" or "The report a.log" */
export function caveatsOf(subject: string, doubts: Doubts | undefined): Caveat[] {
  const { failures = [], unreadCount = 0, unread = [], misreadAs } = doubts ?? {};
  const caveats = failures.map((said): Caveat => ({
    severity: 'error',
    message: `${subject} failed in a way that its findings do not explain: ${said}`,
  }));
  if (misreadAs)
    caveats.push({ severity: 'info', isNote: true, message: `${subject}: ${adviceOnEncoding(misreadAs)}` });
  if (unreadCount === 0) return caveats;
  const lines = [
    `${subject}: ${counted(unreadCount, 'line was', 'lines were')} not understood, so there may be more problems.`,
    'Give it a "problemMatcher" in markers.json that reads them.',
  ].join(' ');
  const message = [lines, ...unread.map((line) => `  ${oneLine(line)}`)].join('\n');
  return [...caveats, { severity: 'warning', message }];
}

export function adviceOnEncoding(charset: string): string {
  return [
    `Its output was read as ${charset} but is in another encoding, so non-ASCII letters are garbled,`,
    'also in file names and translated severities.',
    'Name its "encoding" under "checks" or "reports" in markers.json.',
  ].join(' ');
}

export function notInstalled(check: ProjectCheck): Caveat {
  return { severity: 'warning', message: `${nameOfCheck(check)} is configured but not installed. ${check.missing}` };
}

/** Rewords the caveat of a run that gave no result, to say that the earlier findings stay. */
export function keepingFindings(caveat: Caveat): Caveat {
  return { ...caveat, message: caveat.message.replace(' failed. ', ' failed, so its earlier findings stay. ') };
}

/** What is left of a whole run's caveats once some files have been checked again, each alone. */
export function withoutFiles(caveats: readonly Caveat[], paths: readonly string[]): Caveat[] {
  return caveats.flatMap((caveat) => {
    const files = caveat.files?.filter((path) => !paths.includes(path));
    return files?.length === 0 ? [] : { ...caveat, ...(files && { files }) };
  });
}
