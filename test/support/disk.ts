// For tests that need real files.
import type { Context } from 'mocha';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { eventually } from './wait';
import { skipUnderWine } from './wine';

export const isWindows = process.platform === 'win32';

const parents = new Map<string, string>();

/** Writes files into a new folder, which is removed when the process ends. The content `-> target` makes a link. */
export function folderWith(files: Record<string, string | Uint8Array>, inside = tmpdir()): string {
  const folder = mkdtempSync(join(parentIn(inside), 'case-'));
  const links: [target: string, file: string][] = [];
  for (const [path, content] of Object.entries(files)) {
    const file = join(folder, path);
    mkdirSync(dirname(file), { recursive: true });
    if (typeof content === 'string' && content.startsWith('-> ')) links.push([content.slice(3), file]);
    else writeFileSync(file, content);
  }
  // Last, since Windows must be told whether a link leads to a folder. A junction needs no privilege.
  for (const [target, file] of links) {
    const isFolder = isWindows && statSync(resolve(dirname(file), target), { throwIfNoEntry: false })?.isDirectory();
    symlinkSync(target, file, isFolder ? 'junction' : 'file');
  }
  return folder;
}

function parentIn(inside: string): string {
  if (!parents.has(inside)) {
    const parent = realpathSync.native(mkdtempSync(join(inside, 'markers-unit-')));
    process.once('exit', () => rmSync(parent, { recursive: true, force: true, maxRetries: 3 }));
    parents.set(inside, parent);
  }
  return parents.get(inside)!;
}

/** Windows keeps a deleted file, and so its folder, until the product has finished reading it. */
export const removeFolder = (path: string) => eventually(() => rmSync(path, { recursive: true, force: true }));

/** Skips a test where its links cannot be made. Windows lets few users link to anything but a folder. */
export function needsLinks(context: Context, to: 'folders' | 'anything'): void {
  skipUnderWine(context, 'links');
  if (!isWindows || to === 'folders') return;
  try {
    folderWith({ link: '-> nothing' });
  } catch {
    context.runnable().title += ' (skipped: links to files need Developer Mode)';
    context.skip();
  }
}

/** Whether the temporary folder's volume takes `a` and `A` for one name. */
export const ignoresCase = () => existsSync(join(folderWith({ a: '' }), 'A'));

/** A relative path with `/`, on any system. */
export const pathFrom = (root: string, file: string) => relative(root, file).replaceAll(sep, '/');
