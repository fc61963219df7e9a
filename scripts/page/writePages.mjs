import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onePage } from './onePage.mjs';
import { addressesOf } from './repository.mjs';

/** The tabs of the Extensions view. */
const TABS = ['README.md', 'CHANGELOG.md'];

/** Writes the pages of the project in `folder` into `copy`, which vsce is to package with the `options` returned. */
export function writePages(folder, copy) {
  const warnings = new Set();
  const write = (name, { text, mistakes }) => {
    writeFileSync(join(copy, name), text);
    for (const mistake of mistakes) warnings.add(mistake);
  };
  write('manual.md', onePage(folder, 'README.md', { isForPreview: true }));

  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const addresses = addressesOf(manifest);
  if (addresses) return { options: { ...addresses, rewriteRelativeLinks: true }, warnings };

  if (manifest.repository) {
    warnings.add(
      "package.json: the addresses of the repository's files are not known for its host, so the README is packaged " +
        'with no pictures. Set "vsce": { "baseContentUrl": …, "baseImagesUrl": … }.',
    );
  }
  for (const name of TABS.filter((name) => existsSync(join(folder, name)))) write(name, onePage(folder, name));
  return { options: {}, warnings };
}
