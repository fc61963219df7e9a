import hostedGitInfo from 'hosted-git-info';

/** Where the repository in package.json serves its pages and pictures, as options of vsce. Nothing if that is unknown. */
export function addressesOf({ repository, vsce }) {
  if (vsce?.baseContentUrl) {
    return { baseContentUrl: vsce.baseContentUrl, baseImagesUrl: vsce.baseImagesUrl ?? vsce.baseContentUrl };
  }
  const host = hostedGitInfo.fromUrl(repository?.url ?? repository);
  if (!host || host.type === 'gist') return undefined;
  const folder = repository.directory ?? '';
  const options = { committish: host.committish || 'HEAD' };
  // vsce appends each path. A placeholder gets the address of the folder, which the host writes differently on its own.
  const base = (address) => address.slice(0, address.lastIndexOf('/FILE'));
  const file = `${folder}/FILE`;
  return { baseContentUrl: base(host.browseFile(file, options)), baseImagesUrl: base(host.file(file, options)) };
}
