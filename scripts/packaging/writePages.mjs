import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import hostedGitInfo from 'hosted-git-info';
import { onePage } from './onePage.mjs';

/** The tabs of the Extensions view. */
const TABS = ['README.md', 'CHANGELOG.md'];

/** Writes the manual and the tabs of the project in `folder` into `copy`. Returns vsce's `options` for packaging the copy. */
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

/** The URLs under which the repository in package.json serves pages and pictures, as vsce options, or undefined. */
export function addressesOf({ repository, vsce }) {
  if (vsce?.baseContentUrl) {
    return { baseContentUrl: vsce.baseContentUrl, baseImagesUrl: vsce.baseImagesUrl ?? vsce.baseContentUrl };
  }
  const host = hostedGitInfo.fromUrl(repository?.url ?? repository);
  if (!host || host.type === 'gist') return undefined;
  const folder = repository.directory ?? '';
  const options = { committish: host.committish || 'HEAD' };
  // vsce appends file paths to the base. Hosts spell a folder's URL differently, so cut the base from a file's URL.
  const base = (address) => address.slice(0, address.lastIndexOf('/FILE'));
  const file = `${folder}/FILE`;
  return { baseContentUrl: base(host.browseFile(file, options)), baseImagesUrl: base(host.file(file, options)) };
}
