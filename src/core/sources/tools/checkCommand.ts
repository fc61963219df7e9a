import type { CheckDeclaration } from '../../declarations/checkSchema';

const FILE = '${file}';
/** A file's name reaches a shell in this variable and never in the command's text, so it cannot become syntax. */
export const FILE_VARIABLE = 'MARKERS_FILE';

/** Starts a tool through dist/toolRunner.js, where its own command line cannot check without writing. */
export const RUNNER = 'markers-run';

/** What the variables of a list command stand for. A shell has variables of its own, so it gets only `${file}`. */
export interface Variables {
  readonly file: string;
  /** The same file, from the folder that the command runs in. */
  readonly relativeFile: string;
  readonly cache: string;
}

export function takesFile({ command }: CheckDeclaration): boolean {
  return [command].flat().some((part) => part.includes(FILE)) || usesVariable(command, 'relativeFile');
}

export function usesVariable(
  command: CheckDeclaration['command'] | readonly string[],
  name: keyof Variables | 'files',
): boolean {
  return typeof command !== 'string' && command.some((part) => part.includes(`\${${name}}`));
}

/** In one pass, so that a file's name is never taken for a variable. */
export function expanded(text: string, variables: Variables, files = '${files}'): string {
  return text.replace(/\$\{(file|relativeFile|cache|files)\}/g, (_, name: keyof Variables | 'files') =>
    name === 'files' ? files : variables[name],
  );
}

/** An argument that holds `${files}` is repeated for each file. */
export function argumentsFor(command: readonly string[], variables: Variables, files: readonly string[]): string[] {
  return command.flatMap((part) =>
    usesVariable([part], 'files') ? files.map((file) => expanded(part, variables, file)) : expanded(part, variables),
  );
}

/** A relative path that no program takes for an option, a file of arguments or a negated glob. */
export function plainPath(path: string): string {
  return /^[-+@!#:]/.test(path) ? `./${path}` : path;
}

/** Splits files into as few batches as the limit on a command line's length allows. */
export function batchesOf(files: readonly string[], limit: number, lengthOf: (file: string) => number): string[][] {
  const batches: string[][] = [];
  let room = 0;
  for (const file of files) {
    const length = lengthOf(file);
    if (length > room) {
      batches.push([]);
      room = limit;
    }
    batches.at(-1)?.push(file);
    room -= length;
  }
  return batches;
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
