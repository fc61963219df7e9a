// A cloned repository decides where its links lead, so the name of a file says nothing about where a write lands.
import { accessSync, constants, existsSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { attempt, codeOf } from '../core/unknownValues';

/** Why a file must not be written. Each ends a sentence that starts with the file's name. */
export const Refusal = {
  outside: 'leads to a place outside the workspace.',
  git: 'is one of Git’s own files.',
  readOnly: 'is read-only.',
} as const;
export type Refusal = (typeof Refusal)[keyof typeof Refusal];

/** As many as Linux follows. */
const MAX_LINKS = 40;
const OWNER_MAY_WRITE = 0o200;

/** Judges every write into a workspace, by the disk as it is when asked. */
export class WriteGuard {
  private readonly roots: readonly string[];

  /** @param roots the workspace folders, which may themselves be reached through links */
  constructor(roots: readonly string[]) {
    this.roots = roots.flatMap((root) => destinationOf(root) ?? []);
  }

  /** The file need not exist. Its folder counts too, since a file is replaced by way of a new one beside it. */
  refusalOf(file: string): Refusal | undefined {
    return (
      this.locationRefusalOf(file) ??
      this.locationRefusalOf(dirname(file)) ??
      (isReadOnly(file) ? Refusal.readOnly : undefined)
    );
  }

  /** Throws the refusal, if there is one. */
  check(file: string, name = 'It'): void {
    const refusal = this.refusalOf(file);
    if (refusal) throw new Error(`${name} ${refusal}`);
  }

  /** Like `refusalOf`, but checks only where the path leads. */
  locationRefusalOf(path: string): Refusal | undefined {
    const real = destinationOf(path);
    const ways = (real === undefined ? [] : this.roots.map((root) => relative(root, real)))
      .filter((way) => !isAbsolute(way))
      .map((way) => way.toLowerCase().split(sep))
      .filter(([first]) => first !== '..');
    if (ways.length === 0) return Refusal.outside;
    // Git runs what its configuration and hooks say.
    return ways.every((names) => names.includes('.git')) ? Refusal.git : undefined;
  }
}

/** Also checks the mode bits, since `access` always lets root write. A missing path is not read-only. */
export function isReadOnly(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    const stats = statSync(path);
    // On a folder, Windows uses that attribute for something else.
    return (stats.mode & OWNER_MAY_WRITE) === 0 && !(process.platform === 'win32' && stats.isDirectory());
  } catch (error) {
    return ['EACCES', 'EPERM', 'EROFS'].includes(codeOf(error) ?? '');
  }
}

/** Whether the file cannot be created, renamed or deleted. */
export function isInReadOnlyFolder(file: string): boolean {
  const folder = dirname(file);
  return existsSync(folder) || folder === file ? isReadOnly(folder) : isInReadOnlyFolder(folder);
}

/** Where a write lands, also through a link whose target does not exist yet. Nothing if links go round in a circle. */
function destinationOf(path: string, followed = { links: 0 }): string | undefined {
  const real = attempt(() => realpathSync.native(path));
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const folder = destinationOf(dirname(path), followed);
  if (folder === undefined) return undefined;
  const entry = join(folder, basename(path));
  const target = attempt(() => readlinkSync(entry));
  if (target === undefined) return entry;
  if (++followed.links > MAX_LINKS) return undefined;
  // Not `join`, which would cancel a `..` against the link before it.
  return destinationOf(isAbsolute(target) ? target : folder + sep + target, followed);
}
