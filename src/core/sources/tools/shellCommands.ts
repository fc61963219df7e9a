// Reads a shell command well enough to tell which programs it starts.

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));

/** Commands that run the program that follows. */
const LAUNCHERS = words(
  'npx pnpx bunx uvx env cross-env time timeout nice exec command call xargs sudo node python py ruby perl php java if then else do ! {',
);
/** Package managers run the program after a word such as `exec`, or else one of the project's scripts. */
const MANAGERS = words('npm pnpm yarn bun uv poetry pipenv pdm hatch pipx bundle composer');
const SCRIPT_MANAGERS = words('npm pnpm yarn bun composer');
const SHELLS = words('sh bash zsh dash cmd pwsh powershell');
/** Task runners print the output of programs that the command does not name. */
const RUNNERS = words(
  'make gmake ninja just task tox nox turbo nx lerna pre-commit mvn mvnw gradle gradlew ant docker',
);
const PLUMBING = words(
  'cd pushd popd exit true false echo printf cat type tee head tail sort uniq sed awk tr cut find ls git set export source . : [ test mkdir rm cp mv touch sleep for while done fi }',
);
const VALUED_OPTION = /^(?:-[pwCFnPI]|--(?:package|workspace|filter|prefix|dir|cwd|with|from|project|python))$/;
const TOKEN = /(?:[^\s"';&|()]|(?<=[<>])&|"[^"]*"|'[^']*')+|[;&|()\n]/g;
const MAX_COMMAND_LENGTH = 10_000;

/** The tools that a command names, in lower case and without folder or ending. `go vet` counts as one name. */
export function programsOf(command: string | readonly string[]): string[] {
  return [...new Set(commandsIn(command).flatMap(programsOfStep))];
}

/** The tool whose exit code is the command's, if it runs nothing else. */
export function onlyProgramOf(command: string | readonly string[]): string | undefined {
  const [step, ...others] = commandsIn(command).filter(([first]) => first !== 'cd');
  const programs = step && others.length === 0 && !canHideFailure(command) ? programsOfStep(step) : [];
  return programs.length === 1 ? programs[0] : undefined;
}

/** Whether one part of a command can fail without the exit code showing it. */
export function canHideFailure(command: string | readonly string[]): boolean {
  if (typeof command !== 'string') return SHELLS.has(nameOf(command[0] ?? '')) && canHideFailure(command.at(-1) ?? '');
  const steps = commandsIn(command);
  const isWork = ([first = '']: readonly string[]): boolean => !PLUMBING.has(nameOf(first));
  // One `&` is how cmd.exe runs commands in turn.
  return /[;|\n]|(?<![&<>])&(?![&>])/.test(command) && steps.slice(0, -1).some(isWork);
}

/** The words of each simple command, without quotes. A list is already one command. */
export function commandsIn(command: string | readonly string[]): (readonly string[])[] {
  if (typeof command !== 'string') return [command];
  const steps: string[][] = [[]];
  for (const [token] of command.slice(0, MAX_COMMAND_LENGTH).matchAll(TOKEN)) {
    if (/^[;&|()\n]$/.test(token)) steps.push([]);
    else steps.at(-1)?.push(token.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
  }
  return steps.filter(({ length }) => length > 0);
}

function programsOfStep(step: readonly string[]): string[] {
  let manager: string | undefined;
  for (let index = 0; index < step.length; index++) {
    const word = step[index] ?? '';
    const name = nameOf(word);
    if (/^(?:-[ec]|--eval)$/.test(word)) return [];
    if (VALUED_OPTION.test(word)) index++;
    else if (/^(?:-|\w+=|\d+[smh]?$)/.test(word) || (LAUNCHERS.has(name) && !(manager && name === 'exec'))) continue;
    else if (MANAGERS.has(name)) manager = name;
    else if (manager && /^(?:exec|dlx|x|run|tool)$/.test(word)) {
      if (word === 'run' && SCRIPT_MANAGERS.has(manager)) return [];
      manager = word === 'tool' ? manager : undefined;
    } else if (SHELLS.has(name)) {
      const flag = step.findIndex((each, at) => at > index && /^(?:-[a-z]{0,3}c|\/c|-command)$/i.test(each));
      return flag < 0 ? [] : programsOf(step.slice(flag + 1).join(' '));
    } else {
      const isScript = manager === 'npm' || (manager && /^(?:lint|test|check|build|typecheck)\b/.test(word));
      if (isScript || RUNNERS.has(name) || PLUMBING.has(name) || /\.(?:sh|ps1)$/.test(word) || !/^\w/.test(name))
        return [];
      return [
        /^(?:go|cargo)$/.test(name) && /^(?:vet|clippy)$/.test(step[index + 1] ?? '')
          ? `${name} ${step[index + 1]}`
          : name,
      ];
    }
  }
  return [];
}

function nameOf(word: string): string {
  return (word.split(/[\\/]/).at(-1) ?? '')
    .slice(0, 100)
    .toLowerCase()
    .replace(/\.(?:exe|cmd|bat|[cm]?js|py|rb|pl|phar|jar)$|@.*/, '')
    .replace(/-\d+$|(?<=^python)[\d.]+$/, '');
}
