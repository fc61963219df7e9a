import { integerOf } from '../reading/jsonFields';

/** The line of a compiler's log that begins a finding or a note. */
export interface FindingHeading {
  readonly style: 'gnu' | 'tsc' | 'maven';
  readonly kind: 'error' | 'warning' | 'note';
  /** What a task runner put before the line, such as `packages/web build: `. */
  readonly runnerPrefix: string;
  readonly path: string;
  readonly line: number | undefined;
  readonly column: number | undefined;
  readonly code: string | undefined;
  readonly message: string;
}

export const ERROR =
  '(?:fatal |internal compiler )?error|(?:schwerwiegender )?[Ff]ehler|erreur(?: fatale)?|errore?(?: fatale?)?|erro|' +
  '(?:致命的)?エラー|(?:致命)?错误|錯誤|오류|(?:фатальная )?ошибка';
const WARNING = 'warning|warnung|attention|avertissement|aviso|advertencia|avviso|attenzione|警告|경고|предупреждение';
const NOTE = 'note|anmerkung|hinweis|nota|備考|注意|附注|замечание';
const KIND = `(?:(?<error>${ERROR})|(?<warning>${WARNING})|(?<note>${NOTE}))`;
/** A translated word for the severity, in a log that was read in the wrong encoding. */
const GARBLED = String.raw`(?<garbled>(?=[^:]{0,30}\ufffd)[^\0-\x7f][^:]{0,30})`;
/** gcc and clang name a warning's flag at the end of its message, and javac names its category at the start. */
const NAMES_WARNING = /\[-W(?!error)[^\]]*\]$|^\[[\w-]+\] /;

// French puts a no-break space before a colon, which is U+FFFD in a log that was read in the wrong encoding.
const PATH = String.raw`^(?<path>[^"|]{1,1000}?)`;
const GNU = new RegExp(
  String.raw`${PATH}:(?<line>\d+)(?:[:.](?<column>\d+))?(?::(?:\{[\d:-]+\})+)?: ?(?:${KIND}|${GARBLED})[\s\ufffd]?[:：]\s*`,
  'i',
);
/** tsc without and with `--pretty`. Microsoft's compilers write the first form too. */
const TSC = new RegExp(
  String.raw`${PATH}(?:\((?<line>\d+)(?:,(?<column>\d+))?(?:,\d+,\d+)?\)[ \ufffd]?:|:(?<prettyLine>\d+):(?<prettyColumn>\d+) -) ${KIND}(?: (?<code>[a-z]+\d+))?[ \ufffd]?:\s*`,
  'i',
);
const MAVEN = new RegExp(String.raw`${PATH}:\[(?<line>\d+)(?:,(?<column>\d+))?\] ?(?:${KIND}: )?`, 'i');
const STYLES = [
  ['gnu', GNU],
  ['tsc', TSC],
  ['maven', MAVEN],
] as const;

/** What Ant, Maven, MSBuild and CI servers put before a compiler's line, and the bullet of a list. */
const PREFIX = /^(?:\s*(?:\[[\w:-]+\](?: |$)|\d+>|##\[\w+\]|[-*•] (?=\S{1,500}:\d))){0,3}/;

/** pnpm names a package's folder. Turborepo and Lerna name the package, whose folder is mostly called the same. */
export function folderOfRunnerPrefix(runnerPrefix: string): string | undefined {
  return /^(?:@[^\s/]+\/|\.{3}\/)?([^\s:]+)/.exec(runnerPrefix)?.[1];
}

/** The line as the compiler wrote it, and the tag that a build tool gave it. */
export function undecorate(line: string): { text: string; tag: string | undefined; prefix: string } {
  const prefix = PREFIX.exec(line)?.[0] ?? '';
  return { text: line.slice(prefix.length), tag: /\[(error|warn(?:ing)?)\]/i.exec(prefix)?.[1], prefix };
}

export function headingOf(text: string, tag: string | undefined): FindingHeading | undefined {
  if (!/[:(]\[?\d/.test(text)) return undefined;
  for (const [style, pattern] of STYLES) {
    const match = pattern.exec(text);
    if (!match?.groups) continue;
    const { path = '', line, column, prettyLine, prettyColumn, code, error, warning, note, garbled } = match.groups;
    const word = error ?? warning ?? note ?? garbled;
    if (word === undefined && tag === undefined) continue;
    // What comes before ": " is the linker, another finding, or a task runner's name for a package.
    const runnerPrefix = path.slice(0, Math.max(path.lastIndexOf(': '), 0));
    if (/\bld(\.\w+)?(:|$)|:\d|\d\)/.test(runnerPrefix)) continue;
    const prefix = runnerPrefix && `${runnerPrefix}: `;
    const message = text.slice(match[0].length).trimEnd();
    const isError = garbled
      ? !NAMES_WARNING.test(message)
      : word
        ? error !== undefined
        : tag?.toLowerCase() === 'error';
    return {
      style,
      kind: note ? 'note' : isError ? 'error' : 'warning',
      runnerPrefix: prefix,
      path: path.slice(prefix.length).trim(),
      line: integerOf(line ?? prettyLine),
      column: integerOf(column ?? prettyColumn),
      code,
      message,
    };
  }
  return undefined;
}
