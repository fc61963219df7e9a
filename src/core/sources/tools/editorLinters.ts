import { getOrCreate } from '../../collections';
import type { CheckDeclaration } from '../../declarations/checkSchema';
import { CATALOG } from './catalog';

/** A linter extension that reports besides the language's own extension, and so must be waited for too. */
export interface Linter extends NonNullable<CheckDeclaration['extension']> {
  /** The names of its configuration files. */
  readonly configs: readonly string[];
}

/** Callers tell linters apart by identity. */
const linters = new WeakMap<CheckDeclaration, Linter>();

/** @param declared the tools that are not built in */
export function lintersFor(languageId: string, declared: readonly CheckDeclaration[]): Linter[] {
  return [...CATALOG.map(({ declaration }) => declaration), ...declared].flatMap((declaration) => {
    const { extension, configs = [] } = declaration;
    if (!extension?.languages.includes(languageId)) return [];
    // A shared file such as pyproject.toml does not show by its name that the linter is used.
    return getOrCreate(linters, declaration, () => ({
      ...extension,
      configs: configs.filter((name) => !name.includes('#')),
    }));
  });
}
