// Installs the dependencies when they are missing or stale. It runs before they exist, so it may import no package.
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm } from './npm.mjs';
import { root } from './project.mjs';

function packagesIn(lockFile) {
  const path = join(root, lockFile);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

const installed = packagesIn('node_modules/.package-lock.json');
const stale = Object.entries(packagesIn('package-lock.json')).find(
  ([path, { version, optional }]) => path !== '' && !optional && installed[path]?.version !== version,
);

if (stale) {
  if (lstatSync(join(root, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) {
    console.warn(`${stale[0]} differs from package-lock.json. node_modules is a link, so it is left as it is.`);
  } else {
    console.log('Installing dependencies…');
    npm('ci --include=dev', root);
  }
}
