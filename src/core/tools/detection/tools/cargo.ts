import { RUNNER } from '../../checkCommand';
import { childPath } from '../../../text/paths';
import { settingsOf, stringsOf } from '../configText';
import { isAtOrUnder, resolved, upFrom } from '../folders';
import { isInstalled } from '../project';
import { when, words, type Place, type Tool } from '../../tool';

export const cargo: Tool = {
  id: 'cargo',
  title: 'cargo check',
  configs: ['Cargo.toml'],
  sources: ['rs'],
  commands: ['cargo check', 'cargo clippy', 'cargo build'],
  install: 'Install Rust from https://rustup.rs.',
  staysInProject: true,
  covers(outer, inner) {
    const workspace = workspaceOf(outer);
    if (!workspace || workspaceOf(inner)) return false;
    const paths = (list: unknown): string[] => stringsOf(list).map((path) => resolved(outer.folder, path));
    const isExcluded = paths(workspace.exclude).some((path) => isAtOrUnder(inner.folder, path));
    return !isExcluded || paths(workspace.members).includes(inner.folder);
  },
  run(site) {
    const { project, folder } = site;
    const usesClippy = [site, ...site.covered].some(configuresClippy);
    const isLocked = project.exists(childPath(folder, 'Cargo.lock'));
    const target = childPath(folder, 'target');
    const hasTarget = isLocked && (project.exists(target) || project.ignoresFolder(target));
    return {
      ...(usesClippy && { id: 'clippy', title: 'Clippy' }),
      command: [
        ...when(!isLocked, RUNNER),
        ...['cargo', usesClippy ? 'clippy' : 'check'],
        ...when(workspaceOf(site) !== undefined, '--workspace'),
        ...words('--all-targets --message-format=json --offline'),
        ...when(isLocked, '--locked'),
        ...when(needsRecentCargo(site), '--keep-going'),
        ...when(!hasTarget, '--target-dir ${cache}/cargo'),
      ],
      env: { RUSTUP_AUTO_INSTALL: '0' },
      files: ['**/Cargo.toml'],
      missing:
        usesClippy && !isInstalled(project, folder, 'cargo-clippy') ? 'Run rustup component add clippy.' : undefined,
    };
  },
};

function workspaceOf({ evidence, text }: Place): Record<string, unknown> | undefined {
  return settingsOf(evidence, text, 'workspace');
}

/** Then one crate's errors need not hide the rest. Before 1.74, Cargo refuses the flag for that. */
function needsRecentCargo({ project, folder, text }: Place): boolean {
  const lock = project.textOf(childPath(folder, 'Cargo.lock'));
  return /^version = [4-9]$/m.test(lock) || /^edition ?= ?"202[4-9]"/m.test(text);
}

function configuresClippy({ project, folder, evidence, text }: Place): boolean {
  const files = upFrom(folder).flatMap((at) => [childPath(at, 'clippy.toml'), childPath(at, '.clippy.toml')]);
  return (
    files.some((path) => project.exists(path)) ||
    ['lints.clippy', 'workspace.lints.clippy'].some((section) => settingsOf(evidence, text, section))
  );
}
