import type { CheckDeclaration } from '../declarations/reportSchema';

const FILE = '${file}';
/** A file's name reaches a shell in this variable and never in the command's text, so it cannot become syntax. */
export const FILE_VARIABLE = 'MARKERS_FILE';

export function takesFile({ command }: CheckDeclaration): boolean {
  return [command].flat().some((part) => part.includes(FILE));
}

export function argumentsFor(command: readonly string[], file: string): string[] {
  return command.map((part) => part.split(FILE).join(file));
}

/** The command with each `${file}` turned into a quoted use of the variable, whatever quotes it stands in. */
export function shellCommandFor(command: string, shell: 'posix' | 'cmd'): string {
  const variable = shell === 'cmd' ? `%${FILE_VARIABLE}%` : `\${${FILE_VARIABLE}}`;
  let quote = '';
  return command.replace(shell === 'cmd' ? /\$\{file\}|"/g : /\$\{file\}|\\["\\]|(?<!\\)'|\\'|"/g, (token) => {
    if (token === FILE) return quote === '"' ? variable : `${quote}"${variable}"${quote}`;
    // Inside single quotes a backslash is only a backslash.
    const mark = quote === "'" ? token.slice(-1) : token;
    if (mark === quote) quote = '';
    else if (quote === '' && mark.length === 1) quote = mark;
    return token;
  });
}
