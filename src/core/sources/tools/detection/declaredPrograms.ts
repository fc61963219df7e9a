import { listOf } from '../../../collections';
import type { CheckDeclaration } from '../../../declarations/checkSchema';
import { isAtOrUnder, isUnder, lastName, parentPath, relativeTo, resolveFrom } from '../../../paths';
import { commandsOf, sourcesOf } from '../catalog';
import { words } from '../catalogShorthands';
import { RUNNER, takesFile } from '../checkCommand';
import { commandsIn } from '../shellCommands';
import type { RunFolder, Tool } from '../tool';
import { scriptsOf, type Project } from './project';

/** One program that a declared check starts over a whole folder. */
export interface DeclaredProgram {
  readonly folder: string;
  /** The program's bare name, and its arguments. */
  readonly words: readonly string[];
  /** The globs and arguments that may name excluded folders. */
  readonly exclusions: readonly string[];
}

const SCRIPT_RUNNERS = words('npm pnpm yarn bun run-s run-p npm-run-all turbo lerna nx');
const IN_EVERY_PACKAGE = words('-r --recursive -ws --workspaces workspaces turbo lerna nx');
const LAUNCHERS = new Set([
  ...SCRIPT_RUNNERS,
  ...words('npx pnpx bunx node exec dlx x run run-script env cross-env time sh bash xargs'),
  ...words('python py uv uvx tool poetry pipenv pipx pdm hatch'),
  RUNNER,
]);
const FOLDER_OPTIONS = words('--prefix --cwd --dir --directory -C');
const PROJECT_OPTIONS = words('-p --project -b --build --manifest-path -C');

export function declaredProgramsOf(check: CheckDeclaration, project: Project): DeclaredProgram[] {
  if (takesFile(check)) return [];
  const folder = resolveFrom('', check.cwd ?? '');
  const started = runsOf(commandsIn(check.command), folder, project, new Set());
  const named = check.tool ?? check.id.toLowerCase().split(':')[0] ?? '';
  // Go by the id only if the command does not name the tool, since the command may point to another folder.
  const byId = started.some((run) => run.words[0] === named) ? [] : [{ folder, words: [named] }];
  const unsaved = listOf(check.files).filter((glob) => glob.startsWith('!'));
  return [...started, ...byId].map((run) => ({ ...run, exclusions: [...unsaved, ...run.words.filter(isExclusion)] }));
}

export function startsTool(run: DeclaredProgram, tool: Tool): boolean {
  const commands = commandsOf(tool);
  const names = [tool.declaration.id, ...sourcesOf(tool.declaration)];
  const line = `${run.words.join(' ')} `;
  return (
    (run.words.length === 1 && names.includes(run.words[0] ?? '')) ||
    commands.some((command) => line.startsWith(`${command} `))
  );
}

export function replaces(run: DeclaredProgram, tool: Tool, runFolder: RunFolder): boolean {
  if (!startsTool(run, tool)) return false;
  if (tool.staysInProject) return projectsOf(run).includes(runFolder.folder);
  if (!isUnder(runFolder.folder, run.folder)) return runFolder.folder === run.folder;
  const path = relativeTo(run.folder, runFolder.folder);
  return !run.exclusions.some((text) => text.includes(path));
}

function isExclusion(word: string, index: number, all: readonly string[]): boolean {
  return (
    /^(?:[!#]|--[a-z-]{0,20}(?:ignore|exclude))/.test(word) || /^--.{0,20}(?:ignore|exclude)/.test(all[index - 1] ?? '')
  );
}

/** The projects that options such as `-p packages/web` name. For cargo, `-p` names a package instead. */
function projectsOf({ folder, words: all }: DeclaredProgram): string[] {
  const parts = all.flatMap((word) => (word.startsWith('--') ? word.split('=') : word));
  const paths = parts.filter((word, index) => {
    const option = parts[index - 1] ?? '';
    return PROJECT_OPTIONS.includes(option) && !word.startsWith('-') && !(all[0] === 'cargo' && option === '-p');
  });
  if (paths.length === 0) return [folder];
  return paths.map((path) => resolveFrom(folder, /\.(?:json|toml)$/.test(path) ? `${path}/..` : path));
}

function runsOf(
  commands: readonly (readonly string[])[],
  start: string,
  project: Project,
  seenScripts: Set<string>,
): Omit<DeclaredProgram, 'exclusions'>[] {
  let current = start;
  return commands.flatMap((command) => {
    if (command[0] === 'cd') current = resolveFrom(current, command[1] ?? '');
    let folder = current;
    const names = command.map(programNamed);
    const at = names.findIndex((name, index) => {
      const word = command[index] ?? '';
      if (!FOLDER_OPTIONS.includes(command[index - 1] ?? '')) return !LAUNCHERS.has(name) && !/^-|^\w+=/.test(word);
      folder = resolveFrom(folder, word);
      return false;
    });
    if (at < 0) return [];
    if (command[at - 1] === '-c') return runsOf(commandsIn(command[at] ?? ''), folder, project, seenScripts);

    const packages = command.some((word) => IN_EVERY_PACKAGE.includes(word))
      ? project
          .named('package.json')
          .map(parentPath)
          .filter((other) => isAtOrUnder(other, folder))
      : [folder];
    const wanted = names.slice(0, at).some((name) => SCRIPT_RUNNERS.includes(name)) ? command.slice(at) : [];
    const scripted = packages.flatMap((home) =>
      [...scriptsOf(project, home)].flatMap(([name, script]) => {
        const isWanted = wanted.some(
          (word) => word === name || (word.endsWith(':*') && name.startsWith(word.slice(0, -1))),
        );
        if (!isWanted || seenScripts.has(`${home} ${name}`)) return [];
        seenScripts.add(`${home} ${name}`);
        return runsOf(commandsIn(script), home, project, seenScripts);
      }),
    );
    // `cargo +nightly clippy` chooses a toolchain.
    const rest = command.slice(at + 1).filter((word) => !word.startsWith('+'));
    return scripted.length > 0 ? scripted : [{ folder, words: [names[at] ?? '', ...rest] }];
  });
}

/** `eslint` for `node_modules/.bin/eslint.cmd` or `eslint@9`, and `python` for `python3.12`. */
function programNamed(word: string): string {
  const name = lastName(word.replaceAll('\\', '/')).toLowerCase();
  return name.replace(/@.*|\.(?:exe|cmd|[cm]?js)$/s, '').replace(/^python[\d.]+$/, 'python');
}
