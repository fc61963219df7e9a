import { relative, sep } from 'node:path';

/** A file's path from a folder, with `/` on every system. */
export function pathFrom(root: string, file: string): string {
  return relative(root, file).replaceAll(sep, '/');
}
