import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { temporaryFolder } from '../cleanUpAtExit.mjs';
import { out, root, vsix } from '../project.mjs';

const hashFile = join(out, 'vsix.fingerprint');
/** Not packaged, but the packaged pages are made from them. */
const PAGE_SOURCES = ['docs', 'scripts/packaging'];

/** Builds, then writes the VSIX unless it is up to date. */
export async function packageExtension() {
  if (spawnSync(process.execPath, ['esbuild.mjs'], { cwd: root, stdio: 'inherit' }).status !== 0) {
    throw new Error('The build failed.');
  }
  const currentHash = () =>
    hashOfFiles([vsix, ...[...packagedPaths(root), ...PAGE_SOURCES].map((path) => join(root, path))]);
  if (existsSync(hashFile) && readFileSync(hashFile, 'utf8') === currentHash()) return;

  await packageProject(root, vsix);
  mkdirSync(out, { recursive: true });
  writeFileSync(hashFile, currentHash());
}

/** Packages a copy of the built project, in which the pages are rewritten for the Extensions view. */
export async function packageProject(folder, packagePath) {
  const { writePages } = await import('./writePages.mjs');
  const copy = temporaryFolder();
  try {
    for (const path of packagedPaths(folder)) cpSync(join(folder, path), join(copy.path, path), { recursive: true });
    const { options, warnings } = writePages(folder, copy.path);
    for (const warning of warnings) console.warn(`Warning: ${warning}`);
    await packageFolder(copy.path, packagePath, { ...options, skipLicense: false });
  } finally {
    // After a refusal vsce is still reading files, and Windows keeps their folder until it has closed them.
    await rm(copy.path, { recursive: true, force: true, maxRetries: 5 });
    copy.remove();
  }
}

/** Packages an extension that is already built and bundled. */
export async function packageFolder(cwd, packagePath, options = {}) {
  const { createVSIX } = await import('@vscode/vsce');
  await createVSIX({
    cwd,
    packagePath,
    dependencies: false,
    skipLicense: true,
    allowMissingRepository: true,
    // Without a repository to link to, vsce would refuse even `a[0](b)` in a code block as a broken link.
    rewriteRelativeLinks: false,
    ...options,
  });
  return packagePath;
}

/** .vscodeignore excludes everything, then names each file or top folder to keep. */
function packagedPaths(folder) {
  const kept = readFileSync(join(folder, '.vscodeignore'), 'utf8').match(/(?<=^!)[^*\r\n]+/gm);
  return ['.vscodeignore', ...kept].filter((path) => existsSync(join(folder, path)));
}

/** A hash of the names and contents of these files and folders. Those that do not exist are left out. */
export function hashOfFiles(paths) {
  const hash = createHash('sha256');
  const add = (path) => {
    if (statSync(path).isDirectory()) {
      for (const name of readdirSync(path).sort()) add(join(path, name));
    } else {
      hash.update(`${path}\0`).update(readFileSync(path));
    }
  };
  paths.filter((path) => existsSync(path)).forEach(add);
  return hash.digest('hex').slice(0, 16);
}
