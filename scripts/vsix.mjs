import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fingerprint } from './fingerprint.mjs';
import { temporaryFolder } from './lifetime.mjs';
import { out, root, vsix } from './project.mjs';

const stamp = join(out, 'vsix.fingerprint');
/** Not packaged, but the packaged pages are made from them. */
const PAGE_SOURCES = ['docs', 'scripts/page', 'scripts/vsix.mjs'];

/** Builds, then writes the VSIX unless the one that is there already holds the same files. */
export async function packageExtension() {
  if (spawnSync(process.execPath, ['esbuild.mjs'], { cwd: root, stdio: 'inherit' }).status !== 0) {
    throw new Error('The build failed.');
  }
  const current = () =>
    fingerprint([vsix, ...[...packagedPaths(root), ...PAGE_SOURCES].map((path) => join(root, path))]);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === current()) return;

  await packageProject(root, vsix);
  mkdirSync(out, { recursive: true });
  writeFileSync(stamp, current());
}

/** Packages a copy of the built project, in which the pages are rewritten for the Extensions view. */
export async function packageProject(folder, packagePath) {
  const { writePages } = await import('./page/writePages.mjs');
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
    // vsce needs a repository for this, and without one it takes even `a[0](b)` in code for a broken link.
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
