// Paths as strings with `/`, whatever system they come from: "/home/a", "C:/a", "//server/share", "../a".
// In a path that is relative to a workspace folder, the folder itself is ''.

export function childPath(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

/** The top folder, '' or '/', is its own parent. */
export function parentPath(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.startsWith('/') ? 1 : 0));
}

export function lastName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function segmentsOf(path: string): string[] {
  return path.split('/').filter(Boolean);
}

/**
 * A path and all folders above it, the nearest first.
 * @param parentOf for another kind of path: `dirname` for the system's own, or `parentOf` for a resource
 */
export function upFrom(path: string, parentOf: (path: string) => string | undefined = parentPath): string[] {
  const parent = parentOf(path) ?? path;
  return parent === path ? [path] : [path, ...upFrom(parent, parentOf)];
}

/** `a`, `a/b` and `a/b/c`, for `a/b/c`. */
export function downTo(path: string): string[] {
  return upFrom(path).reverse().slice(1);
}

/** Also for resources. */
export function isAtOrUnder(path: string, folder: string): boolean {
  if (!path.startsWith(folder)) return false;
  return path.length === folder.length || path[folder.length] === '/' || folder === '' || folder.endsWith('/');
}

export function isUnder(path: string, folder: string): boolean {
  return path !== folder && isAtOrUnder(path, folder);
}

export function isAtOrUnderAny(path: string, folders: ReadonlySet<string>): boolean {
  return folders.has('') || upFrom(path).some((folder) => folders.has(folder));
}

/** Drops the paths that are inside another. */
export function outermost(paths: ReadonlySet<string>): string[] {
  return [...paths].filter((path) => path === '' || !isAtOrUnderAny(parentPath(path), paths));
}

/** Sorts name by name, so that the files of a folder stay together. */
export function comparePaths(a: string, b: string): number {
  return a.replaceAll('/', '\0') < b.replaceAll('/', '\0') ? -1 : Number(a !== b);
}

/** The same for all spellings of a path that some file system takes as one. */
export function foldCase(path: string): string {
  return path.normalize().toLowerCase();
}

export function isAbsolute(path: string): boolean {
  return /^(?:[\\/]|[a-z]:[\\/])/i.test(path);
}

/** The path that a `file:` URI or a relative reference stands for. */
export function decodeUri(uri: string): string {
  return uri
    .replace(/^file:(?:\/\/(?:localhost)?(?=\/)|\/\/(?=[a-z]:))?/i, '')
    .replace(/(?:%[\da-f]{2})+/gi, (run) =>
      new TextDecoder().decode(Uint8Array.from(run.slice(1).split('%'), (digits) => parseInt(digits, 16))),
    )
    .replace(/^\/(?=[a-z]:)/i, '');
}

/** Removes `.`, inner `..` and doubled or final separators. Takes `\` and `file:` URIs too. */
export function normalise(path: string): string {
  const plain = (/^file:/i.test(path) ? decodeUri(path) : path)
    .replaceAll('\\', '/')
    .replace(/^(?:\/\/\?)?\/(?=[a-z]:)/i, '');
  const start = /^\/{0,2}/.exec(plain)?.[0] ?? '';
  const segments: string[] = [];
  for (const segment of segmentsOf(plain)) {
    if (segment === '..' && segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (segment !== '.') segments.push(segment);
  }
  return start + segments.join('/');
}

export function joinPaths(folder: string, path: string): string {
  return normalise(folder === '' || folder.endsWith('/') ? folder + path : `${folder}/${path}`);
}

/** Turns a path that is written in a file in `folder` into one from the workspace folder. */
export function resolveFrom(folder: string, path: string): string {
  return normalise(`./${folder}/${path}`);
}

/** The way from a folder to a path. Both are relative to the same workspace folder. */
export function relativeTo(folder: string, path: string): string {
  const steps = upFrom(folder);
  const up = steps.findIndex((step) => isAtOrUnder(path, step));
  const shared = steps[up] ?? '';
  return '../'.repeat(up) + path.slice(shared === '' ? 0 : shared.length + 1);
}
