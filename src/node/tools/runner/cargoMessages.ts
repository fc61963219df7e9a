import { existsSync, readFileSync } from 'node:fs';
import { splitLines } from '../../../core/text/lines';

interface Diagnostic {
  level: string;
  readonly message: string;
  readonly code: { readonly code: string } | null;
  readonly children: readonly Diagnostic[];
  readonly spans: readonly { readonly file_name: string; readonly byte_start: number }[];
}

export interface CargoMessage {
  readonly package_id: string;
  readonly target: { readonly src_path: string };
  readonly message: Diagnostic;
}

export function messagesIn(output: string): CargoMessage[] {
  return splitLines(output)
    .filter((line) => line.startsWith('{"reason":"compiler-message"'))
    .map((line) => JSON.parse(line) as CargoMessage);
}

export function isLintError({ message: { level, code } }: CargoMessage): boolean {
  return level === 'error' && code !== null && !/^E\d+$/.test(code.code);
}

/** What the compiler says when a `no_std` crate is built as a test. */
export function needsTestHarness({ message: { message } }: CargoMessage): boolean {
  return /^found duplicate lang item|^can't find crate for `test`/.test(message);
}

/** The package's name, from `path+file:///a#name@1.0.0`, `path+file:///name#1.0.0` or `name 1.0.0 (path+…)`. */
export function packageOf({ package_id: id }: CargoMessage): string {
  return (/#([^@#]+)@/.exec(id) ?? /([^/#]+)#/.exec(id) ?? /^(\S+)/.exec(id))?.[1] ?? id;
}

/**
 * Restores the error level of denied lints in the output of a run with capped lints.
 * @param lintTable what `rustc -W help` prints, which has each lint's default level
 */
export function withTrueLevels(output: string, lintTable: string): string {
  const byDefault = new Set(
    [...lintTable.matchAll(/^\s*([\w:-]+) +(?:deny|forbid) /gm)].map(([, name = '']) => name.replaceAll('-', '_')),
  );
  // Only a lint's first finding in a crate says where its level comes from.
  const denied = new Map<string, boolean>();
  const lines = messagesIn(output).map((line) => {
    const { level, code, children } = line.message;
    if (level !== 'warning' || !code) return line;
    const key = `${line.target.src_path} ${code.code}`;
    const verdicts = children.flatMap((note) => isDeniedBy(note, byDefault.has(code.code)) ?? []);
    if (verdicts.length > 0) denied.set(key, verdicts.includes(true));
    if (denied.get(key)) line.message.level = 'error';
    return line;
  });
  return lines.map((line) => JSON.stringify(line)).join('\n');
}

/** Undefined for a note about something else. */
function isDeniedBy({ message, spans }: Diagnostic, isDeniedByDefault: boolean): boolean | undefined {
  if (message.endsWith(' on by default')) return isDeniedByDefault;
  if (/^(?:requested on the command line with )?`-[WDF] /.test(message)) return /`-[DF] /.test(message);
  if (message !== 'the lint level is defined here') return undefined;
  // The attribute may begin on an earlier line than the lint's name in it.
  const [{ file_name: file, byte_start: start } = { file_name: '', byte_start: 0 }] = spans;
  const before = existsSync(file) ? readFileSync(file).toString('utf8', 0, start) : '';
  return /^(?:deny|forbid)/.test(before.match(/\b(?:warn|deny|forbid)\s*\(/g)?.at(-1) ?? '');
}
