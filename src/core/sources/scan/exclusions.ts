import type { Minimatch } from 'minimatch';
import { matcherOf } from '../../globs';
import { downTo, lastName } from '../../paths';

/** A glob as in VS Code's `files.exclude`. */
export interface ExcludeGlob {
  readonly glob: string;
  /** Excludes a file only beside this one, as in `$(basename).ts`. */
  readonly when?: string;
}

const ALWAYS_EXCLUDED = ['.git', 'node_modules'];
const ANY_FOLDER_THEN_NAME = /^\*\*\/([^*?[\]{}()/\\]+)$/;

/** What a scan leaves out by name. Paths are relative to the folder and use `/`. */
export class Exclusions {
  /** Most globs only name a file or folder, and a set is far quicker than a pattern. */
  private readonly names = new Set(ALWAYS_EXCLUDED);
  private readonly patterns: Minimatch[] = [];
  private readonly conditional: { readonly pattern: Minimatch; readonly when: string }[] = [];

  constructor(globs: readonly ExcludeGlob[]) {
    for (const { glob, when } of globs) {
      const plain = glob.replace(/^\.?\//, '').replace(/\/(\*\*)?$/, '');
      const name = ANY_FOLDER_THEN_NAME.exec(plain)?.[1];
      if (name !== undefined && when === undefined) {
        this.names.add(name);
        continue;
      }
      const pattern = matcherOf(plain);
      if (when === undefined) this.patterns.push(pattern);
      else this.conditional.push({ pattern, when });
    }
  }

  /** Tests an entry whose folder is not excluded. */
  has(path: string): boolean {
    return this.names.has(lastName(path)) || this.patterns.some((pattern) => pattern.match(path));
  }

  /** Tests a path and every folder above it. */
  covers(path: string): boolean {
    return downTo(path).some((step) => this.has(step));
  }

  /** The files of which any one, if it exists, excludes this file. */
  siblingsHiding(path: string): string[] {
    return this.conditional.flatMap(({ pattern, when }) => {
      if (!pattern.match(path)) return [];
      const nameStart = path.lastIndexOf('/') + 1;
      const basename = path.slice(nameStart).replace(/(?<=.)\.[^.]*$/, '');
      return path.slice(0, nameStart) + when.replace('$(basename)', () => basename);
    });
  }

  /** Whether the coming or going of this file can change what is excluded beside it. */
  mayHideSiblings(path: string): boolean {
    return this.conditional.some(({ when }) => path.endsWith(when.split('$(basename)').at(-1) ?? ''));
  }
}
