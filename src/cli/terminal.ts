// All output passes through here, so that no file's name or text can drive the terminal or forge a line of a CI log.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { relative, sep } from 'node:path';
import { codeOf } from '../core/unknownValues';
import { Exit } from './command';

let restorePaths = (text: string): string => text;

/** From now on, messages name the project's paths instead of those of its temporary copy. */
export function restorePathsWith(restore: (text: string) => string): void {
  restorePaths = restore;
}

/** Writes to standard output. */
export function print(text: string): void {
  process.stdout.write(printable(text));
}

/** Tabs and line ends are the only control characters that get through. */
export function printable(text: string): string {
  return text.replace(/(?![\t\n]|\r\n)\p{Cc}/gu, '\ufffd');
}

/** Writes one line to standard error. */
export function tell(line: string): void {
  process.stderr.write(`${withoutControls(restorePaths(line))}\n`);
}

/** Replaces every control character, including line ends. */
export function withoutControls(text: string): string {
  return text.replace(/\p{Cc}/gu, '\ufffd');
}

/** A reader that has seen enough, such as `head`, is no error, and leaves the exit code as it is. */
export function watchPipes(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: Error) => {
    if (codeOf(error) === 'EPIPE') return;
    tell(`markers: Cannot write the output. ${error.message}`);
    process.exitCode = Exit.broken;
  });
}

export function diffOf(path: string, before: string, after: string): string {
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(
    `a/${withoutControls(path)}`,
    `b/${withoutControls(path)}`,
    before,
    after,
    undefined,
    undefined,
    options,
  );
}

/** The path from the working folder for a file inside that folder, otherwise the whole path. */
export function shownPath(given: string): string {
  const file = restorePaths(given);
  const path = relative('.', file);
  return path.startsWith(`..${sep}`) ? file : path;
}
