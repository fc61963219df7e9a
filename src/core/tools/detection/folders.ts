import { lineageOf } from '../../text/paths';

/** A folder and those above it, the nearest first. */
export function upFrom(folder: string): string[] {
  return ['', ...lineageOf(folder)].reverse();
}

export function isUnder(path: string, folder: string): boolean {
  return folder === '' ? path !== '' : path.startsWith(`${folder}/`);
}

export function isAtOrUnder(path: string, folder: string): boolean {
  return path === folder || isUnder(path, folder);
}

/** A path as a file in `folder` writes it, from the workspace folder. */
export function resolved(folder: string, path: string): string {
  const names: string[] = [];
  for (const name of `${folder}/${path}`.split(/[\\/]/)) {
    if (name === '..' && names.length > 0 && names.at(-1) !== '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return names.join('/');
}

/** The way from a folder to a path. */
export function relativeTo(folder: string, path: string): string {
  const steps = upFrom(folder);
  const up = steps.findIndex((step) => isAtOrUnder(path, step));
  const shared = steps[up] ?? '';
  return '../'.repeat(up) + path.slice(shared === '' ? 0 : shared.length + 1);
}
