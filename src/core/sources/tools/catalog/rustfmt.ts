import { isAtOrUnder } from '../../../paths';
import { filesEnding, words } from '../catalogShorthands';
import { RUNNER } from '../checkCommand';
import { runFoldersOf } from '../detection/runFolders';
import { usesInScripts } from '../detection/usesInScripts';
import type { ConfiguredFolder, RunFolder, Tool } from '../tool';
import { cargo } from './cargo';

const ENV = { RUSTUP_AUTO_INSTALL: '0' };
const WITH_TOOLCHAIN = /\b(?:cargo \+([\w.-]{1,50}) fmt|rustfmt \+([\w.-]{1,50}))/;

export const rustfmt: Tool = {
  declaration: {
    id: 'rustfmt',
    title: 'rustfmt',
    configs: ['.rustfmt.toml', 'rustfmt.toml'],
    install: 'Run rustup component add rustfmt.',
    // rustfmt itself follows `mod` lines into files that it was not given.
    command: [RUNNER, 'rustfmt', '${files}'],
    fileCommand: [RUNNER, 'rustfmt', '${file}'],
    dependsOn: 'file',
    configFiles: words('Cargo.toml rust-toolchain*'),
    files: filesEnding('rs'),
    env: ENV,
    source: 'rustfmt',
    skipIgnored: true,
    exitCodes: { findings: [1], stoppedEarly: [2] },
    unformatted: String.raw`^Diff in (.+?)(?::| at line )\d+:$|^(.+\.rs)$`,
    fix: { options: ['--write'] },
  },
  scriptPattern: /\bcargo (?:\+\S{1,50} )?fmt\b|(?<![\w.-])rustfmt(?![\w.-])/,
  commands: ['cargo fmt', 'rustfmt'],
  staysInProject: true,
  arrange: inCrates,
  // Stable rustfmt ignores nightly options, and so would undo the formatting of a project that uses nightly.
  configure({ project, folder }) {
    const uses = usesInScripts(project, WITH_TOOLCHAIN).filter((use) => isAtOrUnder(folder, use.folder));
    const [, ofCargo, toolchain = ofCargo] = WITH_TOOLCHAIN.exec(uses[0]?.lines[0] ?? '') ?? [];
    return toolchain === undefined ? {} : { env: { ...ENV, RUSTUP_TOOLCHAIN: toolchain } };
  },
  ownCommands: [`${RUNNER} rustfmt`],
};

/** One run for each Cargo workspace in or below a configured folder, or else for each such member. */
function inCrates(places: readonly ConfiguredFolder[]): RunFolder[] {
  const runIn = ({ folder }: ConfiguredFolder): RunFolder[] => {
    const nearest = places.filter((place) => isAtOrUnder(folder, place.folder)).at(-1);
    return nearest ? [{ ...nearest, folder, covered: [], except: [] }] : [];
  };
  const workspaces = places[0] ? runFoldersOf(cargo, places[0].project) : [];
  return workspaces.flatMap((workspace) => {
    const whole = runIn(workspace);
    if (whole.length > 0) return whole;
    const members = workspace.covered.flatMap(runIn);
    return members.filter((one) => !members.some((other) => other !== one && isAtOrUnder(one.folder, other.folder)));
  });
}
