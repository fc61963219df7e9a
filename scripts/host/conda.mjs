// Programs that Debian lacks, or has in another version, come from conda-forge where micromamba is installed.
import { execFileSync } from 'node:child_process';
import { canRun } from './debian.mjs';

export const hasConda = () => canRun('micromamba');

/** Installs one package, such as `ruff=0.16.9`, into a folder that does not exist yet. */
export function installCondaPackage(folder, name, ...options) {
  const channel = ['--override-channels', '--channel=conda-forge'];
  execFileSync('micromamba', ['create', '--yes', '--quiet', `--prefix=${folder}`, ...channel, ...options, name], {
    stdio: 'inherit',
  });
}
