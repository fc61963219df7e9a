import { join } from 'node:path';
import { splitLines } from '../../../core/text/lines';
import { hasOption } from '../../../core/tools/toolParts';
import { cacheFolderOf } from '../cacheFolder';
import { isLintError, messagesIn, needsTestHarness, packageOf, withTrueLevels } from './cargoMessages';
import { runProgram } from './installedPackage';
import { mirrorProject } from './mirror';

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
  const linked = leavesProject ? undefined : await mirrorProject();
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
