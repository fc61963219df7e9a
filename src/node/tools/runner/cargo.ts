import { existsSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { splitLines } from '../../../core/model/text/lines';
import { hasOption } from '../../../core/sources/tools/catalogShorthands';
import { foldersFrom } from '../../paths';
import { remove } from '../../storage/heldFiles';
import { linkTree, withPath } from '../projectCopy';
import { cacheFolderOf } from '../toolFolders';
import { runProgram } from './installedTools';

const CAP_LINTS = ['--cap-lints', 'warn'];

interface Pass {
  readonly stdout: string;
  readonly stderr: string;
  readonly status: number | null;
}

/** Runs Cargo as often as it takes to reach every crate that compiles, and prints the result as that of one run. */
export async function runCargo([subcommand = 'check', ...all]: string[]): Promise<number> {
  const split = all.includes('--') ? all.indexOf('--') : all.length;
  const [given, lintOptions] = [all.slice(0, split), all.slice(split + 1)];
  const leavesProject = process.env.MARKERS_ORIGINAL !== undefined || hasOption(given, '--locked', '--manifest-path');
  const linked = leavesProject ? undefined : await linkProject();
  const options = [
    ...(linked ? ['--manifest-path', linked.manifest] : []),
    ...given,
    // Before 1.74, Cargo refuses it.
    ...(!hasOption(given, '--keep-going') && minorVersion() >= 74 ? ['--keep-going'] : []),
  ];

  const cargo = (args: readonly string[], lints = lintOptions, env = process.env): Pass =>
    runProgram('cargo', [subcommand, ...args, ...(lints.length > 0 ? ['--', ...lints] : [])], { env });

  /** A lint error keeps a crate's dependents from being checked, so run again with lints as warnings. */
  const pastLints = (args: readonly string[], first = cargo(args)): Pass => {
    if (!messagesIn(first.stdout).some(isLintError)) return first;
    const isClippy = subcommand === 'clippy';
    const capped = isClippy ? cargo(args, [...lintOptions, ...CAP_LINTS]) : cargo(...withCappedLints(args));
    const lintTable = runProgram(isClippy ? 'clippy-driver' : 'rustc', ['-W', 'help']).stdout;
    return { ...capped, stdout: `${first.stdout}\n${withTrueLevels(capped.stdout, lintTable)}` };
  };

  // A crate without the standard library cannot be built as a test, so the project's own command does not try.
  const first = cargo(options);
  const bare = [...new Set(messagesIn(first.stdout).filter(needsTestHarness).map(packageOf))];
  const isWorkspace = hasOption(options, '--workspace');
  const withoutTests = options.filter((option) => option !== '--all-targets' && option !== '--workspace');
  const passes =
    bare.length === 0 || !hasOption(options, '--all-targets')
      ? [pastLints(options, first)]
      : [
          pastLints([...withoutTests, ...(isWorkspace ? bare.flatMap((name) => ['--package', name]) : [])]),
          ...(isWorkspace ? [pastLints([...options, ...bare.flatMap((name) => ['--exclude', name])])] : []),
        ].filter(({ stderr }) => !/^error: (?:no packages to compile|.* contains no package)/m.test(stderr));

  const restore = (text: string): string =>
    splitLines(text)
      .map(linked?.restore ?? String)
      .join('\n');
  for (const { stdout, stderr } of passes) {
    if (stdout !== '') console.log(restore(stdout));
    if (stderr !== '') console.error(restore(stderr));
  }
  return Math.max(0, ...passes.map(({ status }) => status ?? 2));
}

/** Other flags make Cargo build everything again, so this has a folder of its own. */
function withCappedLints(args: readonly string[]): [string[], string[], NodeJS.ProcessEnv] {
  const { RUSTFLAGS, MARKERS_ORIGINAL, CARGO_TARGET_DIR } = process.env;
  const rest = args.filter((arg, index) => !arg.startsWith('--target-dir') && args[index - 1] !== '--target-dir');
  const target = `${MARKERS_ORIGINAL ? CARGO_TARGET_DIR : join(cacheFolderOf(process.cwd()), 'cargo')}-capped`;
  return [
    [...rest, '--target-dir', target, '--config', `build.rustflags=${JSON.stringify(CAP_LINTS)}`],
    [],
    // The variable takes the place of all flags in a configuration.
    { ...process.env, ...(RUSTFLAGS !== undefined && { RUSTFLAGS: [RUSTFLAGS, ...CAP_LINTS].join(' ') }) },
  ];
}

function minorVersion(): number {
  return Number(/^cargo 1\.(\d+)/.exec(runProgram('cargo', ['--version']).stdout)?.[1]);
}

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

function messagesIn(output: string): CargoMessage[] {
  return splitLines(output)
    .filter((line) => line.startsWith('{"reason":"compiler-message"'))
    .map((line) => JSON.parse(line) as CargoMessage);
}

function isLintError({ message: { level, code } }: CargoMessage): boolean {
  return level === 'error' && code !== null && !/^E\d+$/.test(code.code);
}

/** What the compiler says when a `no_std` crate is built as a test. */
function needsTestHarness({ message: { message } }: CargoMessage): boolean {
  return /^found duplicate lang item|^can't find crate for `test`/.test(message);
}

/** The package's name, from `path+file:///a#name@1.0.0`, `path+file:///name#1.0.0` or `name 1.0.0 (path+…)`. */
function packageOf({ package_id: id }: CargoMessage): string {
  return (/#([^@#]+)@/.exec(id) ?? /([^/#]+)#/.exec(id) ?? /^(\S+)/.exec(id))?.[1] ?? id;
}

/**
 * Restores the error level of denied lints in the output of a run with capped lints.
 * @param lintTable what `rustc -W help` prints, which has each lint's default level
 */
function withTrueLevels(output: string, lintTable: string): string {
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

export interface LinkedProject {
  /** The copy's link to the working folder's Cargo.toml. */
  readonly manifest: string;
  /** Turns the copy's paths in a line of text or JSON into the project's. */
  readonly restore: (line: string) => string;
}

/** Cargo writes a missing Cargo.lock beside the manifest, so it runs on a tree of links in the cache. */
async function linkProject(): Promise<LinkedProject> {
  const cwd = process.cwd();
  const top = topOf(cwd);
  const copy = join(cacheFolderOf(cwd), 'mirror');
  await remove(copy, { recursive: true });
  await linkTree(top, copy, [cwd], []);
  return { manifest: join(copy, relative(top, cwd), 'Cargo.toml'), restore: (line) => withPath(line, copy, top) };
}

/** High enough for a workspace above the folder, and for dependencies beside it. */
function topOf(cwd: string): string {
  const folders = foldersFrom(cwd);
  const repository = folders.find((folder) => existsSync(join(folder, '.git')));
  const isTop = (folder: string): boolean =>
    folder === repository || folder === process.env.MARKERS_ROOT || existsSync(join(folder, 'Cargo.toml'));
  return folders.findLast(isTop) ?? cwd;
}
