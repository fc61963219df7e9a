/** A linter that speaks beside a language's own extension, whose answer therefore is not the last word. */
export interface Linter {
  /** The `source` of its diagnostics. */
  readonly source: string;
  readonly extension: string;
  readonly commandPrefix: string;
  /** The setting that switches it off. */
  readonly enabledBy?: string;
  readonly languages: readonly string[];
  /** The names of its configuration files. */
  readonly configuration: RegExp;
}

export const TYPESCRIPT_LANGUAGES = ['typescript', 'typescriptreact', 'javascript', 'javascriptreact'];

const LINTERS: readonly Linter[] = [
  {
    source: 'eslint',
    extension: 'dbaeumer.vscode-eslint',
    commandPrefix: 'eslint.',
    enabledBy: 'eslint.enable',
    languages: TYPESCRIPT_LANGUAGES,
    configuration: /^(eslint\.config\.[cm]?[jt]s|\.eslintrc(\.(c?js|json|ya?ml))?)$/,
  },
  {
    source: 'biome',
    extension: 'biomejs.biome',
    commandPrefix: 'biome.',
    enabledBy: 'biome.enabled',
    languages: TYPESCRIPT_LANGUAGES,
    configuration: /^biome\.jsonc?$/,
  },
  {
    source: 'oxc',
    extension: 'oxc.oxc-vscode',
    commandPrefix: 'oxc.',
    enabledBy: 'oxc.enable',
    languages: TYPESCRIPT_LANGUAGES,
    configuration: /^\.oxlintrc\.jsonc?$/,
  },
  {
    source: 'markdownlint',
    extension: 'DavidAnson.vscode-markdownlint',
    commandPrefix: 'markdownlint.',
    languages: ['markdown'],
    configuration: /^\.markdownlint(-cli2)?\.(jsonc?|ya?ml|[cm]js)$/,
  },
  {
    source: 'Ruff',
    extension: 'charliermarsh.ruff',
    commandPrefix: 'ruff.',
    enabledBy: 'ruff.enable',
    languages: ['python'],
    configuration: /^\.?ruff\.toml$/,
  },
];

export function lintersFor(languageId: string): Linter[] {
  return LINTERS.filter(({ languages }) => languages.includes(languageId));
}
