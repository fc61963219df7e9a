// How a command is started on Windows.
import crossSpawn from 'cross-spawn';
import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { systemProgram } from '../windowsPrograms';
import { findProgram, pathFolders } from './toolFolders';

type Options = SpawnOptions & { readonly cwd: string; readonly env: NodeJS.ProcessEnv };

/** What cross-spawn would start. It exports this, but its types leave it out. */
const { _parse: parse } = crossSpawn as unknown as {
  _parse: (program: string, args: string[], options: Options) => { command: string; args: string[]; options: Options };
};

export function startProgram(name: string, given: readonly string[], options: Options): ChildProcess {
  const { cwd, env } = options;
  const folders = pathFolders(env).map((folder) => resolve(cwd, folder));
  const path = resolve(cwd, name);
  // cmd.exe looks in the working folder first, where it would take a project's eslint.js for ESLint.
  const file =
    basename(name) === name
      ? findProgram(name, [...folders, cwd], env)
      : (findProgram(basename(path), [dirname(path)], env) ?? [path].find(existsSync));
  // Let Node report the missing program, or find a Microsoft Store alias, which does not look like a file.
  if (file === undefined) return spawn(name, given, options);

  const [program = file, ...first] = commandInShim(file, folders) ?? [];
  const args = [...first, ...given];
  if (program === 'node' || /\.(?:exe|com)$/i.test(program)) return spawn(program, args, options);
  const parsed = parse(program, args, options);
  return parsed.options.windowsVerbatimArguments
    ? startCmd(parsed.args.join(' '), options)
    : spawn(parsed.command, parsed.args, options);
}

export function startShell(command: string, options: Options): ChildProcess {
  // The registry can switch on delayed expansion, which would eat the `!` in a file's name.
  return startCmd(`/d /v:off /s /c "${command}"`, options);
}

function startCmd(line: string, options: Options): ChildProcess {
  if (/^[\\/]{2}/.test(options.cwd)) return startCmdOnDrive(line, options);
  return spawn(systemProgram('cmd.exe'), [line], { ...options, windowsVerbatimArguments: true });
}

/**
 * Given a folder such as \\server\share, cmd.exe runs in C:\Windows instead. `pushd` lends the folder a drive letter,
 * and `popd` gives that back. The folder and the line come in variables that are read late, so they are not parsed.
 */
export function startCmdOnDrive(line: string, options: Options): ChildProcess {
  const cmd = systemProgram('cmd.exe');
  const steps = [`"${cmd}" !MARKERS_LINE!`, 'set "MARKERS_CODE=!errorlevel!"', 'popd', 'exit !MARKERS_CODE!'];
  const script = `pushd "!MARKERS_FOLDER!" & if errorlevel 1 (exit 1) else (${steps.join(' & ')})`;
  return spawn(cmd, [`/d /e:on /v:on /s /c "${script}"`], {
    ...options,
    cwd: dirname(cmd),
    env: { ...options.env, MARKERS_FOLDER: options.cwd, MARKERS_LINE: line },
    windowsVerbatimArguments: true,
  });
}

const MAX_SHIM_BYTES = 4096;
const HEAD = '@ECHO off\nGOTO start\n:find_dp0\nSET dp0=%~dp0\nEXIT /b\n:start\nSETLOCAL\nCALL :find_dp0\n';
const FOR_NODE = `${HEAD}\nIF EXIST "%dp0%\\node.exe" (\n`;
const SCRIPT = /& "%_prog%" ([\w =-]*) "%dp0%\\([^"%\n]+)" %\*\n$/;
const PROGRAM = /^"%dp0%\\([^"%\n]+\.exe)" +%\*\n$/;

/**
 * The program and the first arguments that one of npm's .cmd files would start. Starting those ourselves leaves
 * cmd.exe out, which takes no line break in an argument and no network folder. Nothing for any other file.
 */
export function commandInShim(file: string, folders: readonly string[]): string[] | undefined {
  if (!/\.cmd$/i.test(file) || statSync(file).size > MAX_SHIM_BYTES) return undefined;
  const text = readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
  const folder = dirname(file);
  const [, program] = (text.startsWith(HEAD) && PROGRAM.exec(text.slice(HEAD.length))) || [];
  if (program !== undefined) return [join(folder, program)];
  const [, flags = '', script] = (text.startsWith(FOR_NODE) && SCRIPT.exec(text)) || [];
  if (script === undefined) return undefined;
  const node = findProgram('node.exe', [folder]) ?? findProgram('node', folders) ?? 'node';
  return [node, ...flags.split(' ').filter(Boolean), join(folder, script)];
}
