import { RUNNER } from '../../checkCommand';
import { lastName } from '../../../text/paths';
import { upFrom } from '../folders';
import { dependsOn, isInstalled } from '../project';
import { endings, isAtLeast, when, words, type Place, type Tool } from '../../tool';
import { SCRIPTS } from './eslint';

export const biome: Tool = {
  id: 'biome',
  title: 'Biome',
  configs: [...endings('biome.', 'json jsonc'), ...endings('.biome.', 'json jsonc')],
  without: 'dependency',
  sources: [...SCRIPTS, ...words('json jsonc css graphql gql')],
  commands: ['biome lint', 'biome check', 'biome ci'],
  packages: ['@biomejs/biome'],
  run(site) {
    const base = [
      ...words('biome lint --no-errors-on-unmatched'),
      // Whichever has the fixes. Without colours, it replaces some characters even inside a fix.
      ...words(isAtLeast(site, '@biomejs/biome', '2.5.10') ? '--reporter=rdjson --colors=force' : '--reporter=json'),
      `--max-diagnostics=${isAtLeast(site, '@biomejs/biome', '1.9') ? 'none' : '65535'}`,
    ];
    return { command: [...base, '.'], fileCommand: [...base, '${file}'] };
  },
};

export const oxlint: Tool = {
  id: 'oxlint',
  title: 'oxlint',
  configs: [...endings('.oxlintrc.', 'json jsonc'), ...endings('oxlint.config.', 'ts mts')],
  without: 'dependency',
  sources: SCRIPTS,
  commands: ['oxlint'],
  packages: ['oxlint'],
  run(site) {
    const base = [
      ...words('oxlint --format json --ignore-pattern node_modules'),
      ...when(isAtLeast(site, 'oxlint', '1.60'), '--no-error-on-unmatched-pattern'),
    ];
    return { command: base, fileCommand: [...base, '${file}'] };
  },
};

/** Other syntaxes than CSS are checked only where the configuration provides for them. */
const STYLE_HINTS = {
  scss: /scss|sass/,
  less: /\bless\b/,
  vue: /\bvue\b/,
  svelte: /svelte/,
  html: /\.html|config-html/,
};
const stylesOf = ({ text }: Place): string[] => [
  'css',
  ...Object.entries(STYLE_HINTS).flatMap(([ending, hint]) => (hint.test(text) ? [ending] : [])),
];

export const stylelint: Tool = {
  id: 'stylelint',
  title: 'Stylelint',
  configs: [
    ...words('package.json#stylelint .stylelintrc'),
    ...endings('.stylelintrc.', 'json yaml yml js cjs mjs ts'),
    ...endings('stylelint.config.', 'js cjs mjs ts'),
  ],
  sources: ['css', ...Object.keys(STYLE_HINTS)],
  commands: ['stylelint'],
  packages: ['stylelint'],
  covers: (outer, inner) => stylesOf(outer).join() === stylesOf(inner).join(),
  run(site) {
    const fixes = [site, ...site.covered].some(({ text }) => /\bfix\b/.test(text));
    const base = [
      ...(fixes ? [RUNNER, 'stylelint'] : words('stylelint --formatter json --allow-empty-input')),
      ...when(!fixes && isAtLeast(site, 'stylelint', '16.15'), '--compute-edit-info'),
      ...words('--cache-location ${cache}/stylelint'),
    ];
    return { command: [...base, '${files}'], fileCommand: [...base, '${file}'], sources: stylesOf(site) };
  },
};

const CLI2 = 'markdownlint-cli2';

function usesCli2({ project, folder, evidence, text }: Place): boolean {
  const lists = (name: string): boolean => upFrom(folder).some((at) => dependsOn(project, at, name));
  const name = lastName(evidence);
  if (name.includes(CLI2) || (name === 'package.json' && text !== '') || /\.[cm]js$/.test(name)) return true;
  if (name === '.markdownlintrc') return false;
  return (
    lists(CLI2) ||
    (!lists('markdownlint-cli') && isInstalled(project, folder, CLI2) && !isInstalled(project, folder, 'markdownlint'))
  );
}

export const markdownlint: Tool = {
  id: 'markdownlint',
  title: 'markdownlint',
  configs: [
    ...endings(`.${CLI2}.`, 'jsonc yaml cjs mjs'),
    `package.json#${CLI2}`,
    ...endings('.markdownlint.', 'jsonc json yaml yml cjs mjs'),
    '.markdownlintrc',
  ],
  without: 'dependency',
  sources: ['md', 'markdown'],
  commands: ['markdownlint', 'markdownlint-cli', CLI2],
  packages: ['markdownlint-cli', CLI2],
  covers: usesCli2,
  run(site) {
    if (!usesCli2(site))
      return { command: words('markdownlint --json ${files}'), fileCommand: words('markdownlint --json ${file}') };
    const mayWrite = ({ evidence, text }: Place): boolean =>
      /\bfix\b|outputFormatters/.test(text) || evidence.endsWith('js');
    const base = [site, ...site.covered].some(mayWrite) ? [RUNNER, CLI2] : [CLI2];
    // A configuration with globs says itself what to check. A colon marks a path that is no glob.
    if (/\bglobs["']? ?:/.test(site.text)) return { command: base };
    return { command: [...base, ':${files}'], fileCommand: [...base, ':${file}'] };
  },
};
