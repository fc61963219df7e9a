// Installs Debian packages that the tests need.
import { execFileSync, spawnSync } from 'node:child_process';

/** Whether a program is on the PATH and runs. */
export function canRun(program, argument = '--version') {
  return spawnSync(program, [argument], { stdio: 'ignore' }).status === 0;
}

/** Never asks for a password: where it cannot install the packages, it throws an error that names them. */
export function installDebianPackages(packages) {
  if (packages.length === 0) return;
  const names = packages.join(' ');
  const failure = (why, cause) =>
    new Error(`The tests need the Debian packages ${names}, and ${why}. Install them, then run again.`, { cause });

  if (!canRun('apt-get')) throw failure('there is no apt-get');
  const sudo = process.getuid() === 0 ? [] : ['sudo', '-n'];
  if (sudo.length > 0 && spawnSync('sudo', ['-n', 'true']).status !== 0) {
    throw failure('installing takes root, or sudo with no password');
  }

  console.log(`Installing ${names} with apt-get (once)…`);
  // A run in another checkout may be installing too.
  const aptGet = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300'];
  const [program, ...args] = [...sudo, ...aptGet];
  try {
    execFileSync(program, [...args, 'update'], { stdio: 'inherit' });
    execFileSync(program, [...args, 'install', '--no-install-recommends', ...packages], { stdio: 'inherit' });
  } catch (error) {
    throw failure('apt-get failed', error);
  }
}
