// Paths from any system, as strings with `/`: "/home/a", "C:/a", "//server/share", "../a".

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

/** Removes `.`, inner `..` and doubled or final separators. */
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

export function segmentsOf(path: string): string[] {
  return path.split('/').filter(Boolean);
}

/** The folders above a path, the nearest first. */
export function ancestorsOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index) || '/').reverse();
}

/** The same for all spellings of a name that some file system takes as one. */
export function fold(path: string): string {
  return path.normalize().toLowerCase();
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}
