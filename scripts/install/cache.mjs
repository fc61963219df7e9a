// The folder that holds what is too large for devDependencies. Each entry is installed on first use.
import { execFileSync } from 'node:child_process';
import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { temporaryFolder } from '../cleanUpAtExit.mjs';
import { npm } from '../npm.mjs';

export const cache = resolve(
  process.env.MARKERS_HOST_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'marker-workbench'),
);

export function installOnce(name, install) {
  const folder = join(cache, name);
  if (!existsSync(folder)) console.log(`Installing ${name} into ${cache} (once)…`);
  return createOnce(folder, install);
}

/** A folder gets its name only when it is complete, so concurrent and interrupted runs need no lock. */
export function createOnce(folder, fill) {
  if (existsSync(folder)) return folder;
  const staging = temporaryFolder(dirname(folder));
  try {
    fill(staging.path);
    renameSync(staging.path, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    staging.remove();
  }
  return folder;
}

export function installPackages(folder, packages) {
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  npm(`install --omit=dev ${packages}`, folder);
}

/** Returns the folder of an npm package without its dependencies. Unlike `npm install`, it takes any platform's. */
export function unpackedPackage(name, version) {
  const folder = installOnce(`${name.replace(/^@/, '').replace('/', '-')}-${version}`, (staging) => {
    npm(`pack ${name}@${version}`, staging);
    execFileSync('sh', ['-c', 'tar -xzf *.tgz --no-same-owner && rm *.tgz'], { cwd: staging });
  });
  return join(folder, 'package');
}
