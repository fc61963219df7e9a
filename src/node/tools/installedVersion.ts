import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { CheckDeclaration } from '../../core/declarations/checkSchema';
import { RUNNER } from '../../core/sources/tools/checkCommand';
import { attempt } from '../../core/unknownValues';
import { factsOf } from '../fileFacts';
import { foldersFrom, realPathOf } from '../paths';
import { environmentsOf, looseFoldersOf, packageFoldersOf } from './pythonEnvironments';
import { findProgram, pathFolders, toolFoldersOf } from './toolFolders';

/** Entries that change when a program runs, although nothing was installed. */
export const CACHE_NAMES = /^(?:\.(?:cache|tmp|vite.*|vue-.*)|__pycache__)$/;

/** A text that changes when a check's program is replaced, or a package is installed, updated or removed for it. */
export function installedVersionOf(check: CheckDeclaration, root: string, interpreter?: string): string {
  const cwd = resolve(root, check.cwd ?? '');
  const [first = '', second = ''] = typeof check.command === 'string' ? check.command.split(' ') : check.command;
  const searched = [...toolFoldersOf(cwd, root, interpreter), ...looseFoldersOf(interpreter), ...pathFolders()];
  const program = findProgram(first === RUNNER ? second : first, searched);
  const homes = [
    ...foldersFrom(cwd).map((folder) => join(folder, 'node_modules')),
    ...environmentsOf(cwd, root, interpreter).flatMap(packageFoldersOf),
  ];
  const entries = homes.flatMap((home) =>
    (attempt(() => readdirSync(home, { withFileTypes: true })) ?? []).flatMap((entry) => {
      const path = join(home, entry.name);
      // A link may lead to a package of the workspace, whose files are sources.
      return CACHE_NAMES.test(entry.name)
        ? []
        : `${path} ${entry.isSymbolicLink() ? realPathOf(path) : factsOf(path)?.stamp}`;
    }),
  );
  return createHash('sha256')
    .update([interpreter, program, program && factsOf(program)?.stamp, ...entries].join('\n'))
    .digest('hex');
}
