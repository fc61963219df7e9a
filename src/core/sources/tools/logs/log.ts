import { memoize } from '../../../collections';
import { splitLines } from '../../../model/text/lines';
import type { RawPath } from '../reading/rawReport';
import { checkLineCount } from '../reading/reportErrors';
import { withoutEscapes } from '../reading/terminalEscapes';
import { programsOf } from '../shellCommands';
import type { LogTool } from '../tool';
import { folderOfRunnerPrefix, undecorate } from './compilerHeadings';

const MAX_LINE_LENGTH = 10_000;
const TIMESTAMP = /^\[?(?:\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d[\d.]*Z?\]? /;
const DIRECTORY = /^\S*(?:make|ninja)(?:\.exe)?(?:\[\d+\])?: (Entering|Leaving) directory [`'‘"](.*)['’"]/;
/** How pnpm and Turborepo introduce a package whose name they then put before each of its lines. */
const INTRODUCTION = /^(?:(\S{1,200} [\w:-]{1,100})\$ |(\S{1,200}:[\w-]{1,100}): cache (?:miss|hit|bypass))/;
const RUNNER_PREFIX = /^(\S{1,200}(?: [\w:-]{1,100})?):(?: |$)/;

/** What is known about where a log came from. */
export interface LogContext {
  /** The source of findings when nothing names their tool. */
  readonly name: string;
  /** The tool that wrote it, if that is declared. */
  readonly tool?: LogTool | undefined;
  readonly command?: string | readonly string[] | undefined;
  readonly exitCode?: number | undefined;
  readonly isProjectFile: (path: RawPath) => boolean;
}

export interface Log extends LogContext {
  /** Without colours and timestamps. */
  readonly lines: readonly string[];
  /** `lines` without the package name that a task runner put before them. */
  readonly ownLines: readonly string[];
  /** For each line, the folder that make or a task runner was in. */
  readonly folders: readonly (string | undefined)[];
  /** The indexes of the lines that had a timestamp. */
  readonly stamped: ReadonlySet<number>;
  /** What the command runs, as far as it shows. */
  readonly programs: readonly string[];
  /** Whether any line matches. The result is cached. */
  readonly hasLine: (pattern: RegExp) => boolean;
  /** A path, with the folder that it is relative to on that line. */
  readonly pathAt: (index: number, written: string) => RawPath;
}

export function logOf(text: string, context: LogContext): Log {
  checkLineCount(text);
  const stamped = new Set<number>();
  const lines = splitLines(text).map((whole, index) => {
    const line = withoutEscapes(whole.length > MAX_LINE_LENGTH ? `${whole.slice(0, MAX_LINE_LENGTH)}…` : whole);
    const stamp = TIMESTAMP.exec(line)?.[0];
    if (stamp) stamped.add(index);
    return line.slice(stamp?.length);
  });
  const { ownLines, folders } = followRunners(lines);
  const basesOf = memoize((folder: string | undefined) => (folder === undefined ? [] : [folder]));
  return {
    ...context,
    lines,
    ownLines,
    folders,
    stamped,
    programs: programsOf(context.command ?? []),
    hasLine: memoize((pattern: RegExp) => ownLines.some((line) => pattern.test(line))),
    pathAt: (index, written) => ({ written, bases: basesOf(folders[index]) }),
  };
}

function followRunners(lines: readonly string[]): Pick<Log, 'ownLines' | 'folders'> {
  const entered: string[] = [];
  const prefixes = new Set<string>();
  const folders: (string | undefined)[] = [];
  const ownLines = lines.map((line) => {
    const [, move, folder = ''] = DIRECTORY.exec(undecorate(line).text) ?? [];
    if (move === 'Entering') entered.push(folder);
    else if (move) entered.splice(entered.lastIndexOf(folder), 1);
    const introduction = INTRODUCTION.exec(line);
    if (introduction) prefixes.add(introduction[1] ?? introduction[2] ?? '');
    const [prefix = '', name = ''] = (prefixes.size > 0 && RUNNER_PREFIX.exec(line)) || [];
    const isPrefixed = prefixes.has(name);
    folders.push(entered.at(-1) ?? (isPrefixed ? folderOfRunnerPrefix(name) : undefined));
    return isPrefixed ? line.slice(prefix.length) : line;
  });
  return { ownLines, folders };
}
