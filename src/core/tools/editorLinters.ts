import { getOrCreate } from '../collections';
import type { CheckDeclaration } from '../declarations/checkSchema';
import { CATALOG } from './catalog';

/** A linter that speaks beside a language's own extension, whose answer therefore is not the last word. */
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
    // A file that other tools share shows nothing by its name.
    return getOrCreate(linters, declaration, () => ({
      ...extension,
      configs: configs.filter((name) => !name.includes('#')),
    }));
  });
}
