// A scan's paths are relative to its folder and use `/`. The folder itself is ''.

export function childPath(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

export function parentPath(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

/** `a`, `a/b` and `a/b/c`, for `a/b/c`. */
export function lineageOf(path: string): string[] {
  return path === '' ? [] : [...lineageOf(parentPath(path)), path];
}

export function isAtOrUnderAny(path: string, folders: ReadonlySet<string>): boolean {
  return folders.has(path) || (path !== '' && isAtOrUnderAny(parentPath(path), folders));
}

/** Drops the paths that are inside another. */
export function outermost(paths: ReadonlySet<string>): string[] {
  return [...paths].filter((path) => path === '' || !isAtOrUnderAny(parentPath(path), paths));
}

export function lastName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Sorts name by name, so that the files of a folder stay together. */
export function comparePaths(a: string, b: string): number {
  return a.replaceAll('/', '\0') < b.replaceAll('/', '\0') ? -1 : Number(a !== b);
}
