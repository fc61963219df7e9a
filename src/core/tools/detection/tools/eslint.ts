import { globFor } from '../../../text/globs';
import { lastName, lineageOf } from '../../../text/paths';
import { relativeTo } from '../folders';
import { scriptsOf } from '../project';
import { endings, isAtLeast, when, words, type Place, type Site, type Tool } from '../../tool';

export const SCRIPTS = words('js jsx mjs cjs ts tsx mts cts vue svelte astro');

/** Under eslintrc, `eslint .` sees only .js files. What a configuration mentions tells which others it is for. */
const LEGACY_ENDINGS: readonly [RegExp, string][] = [
  [/typescript|react-app|\bnext\b|\.tsx?\b/, '.jsx,.ts,.tsx'],
  [/react|jsx/, '.jsx'],
  [/\bvue\b/, '.vue'],
  [/svelte/, '.svelte'],
];

export const eslint: Tool = {
  id: 'eslint',
  title: 'ESLint',
  configs: [
    ...endings('eslint.config.', 'js mjs cjs ts mts cts'),
    ...endings('.eslintrc.', 'js cjs yaml yml json'),
    ...words('.eslintrc package.json#eslintConfig'),
  ],
  sources: SCRIPTS,
  commands: ['eslint', 'eslint_d', 'next lint'],
  packages: ['eslint'],
  covers(outer, inner) {
    const { project } = outer;
    if (project.versionOf(outer.folder, 'eslint') !== project.versionOf(inner.folder, 'eslint')) return false;
    if (mayIgnore(outer, inner)) return false;
    // Before version 10, a flat configuration is looked for only from the working folder.
    return !isFlat(inner) || (isFlat(outer) && isAtLeast(outer, 'eslint', '10'));
  },
  run(site) {
    const base = [
      ...words('eslint --format json-with-metadata --no-error-on-unmatched-pattern'),
      // Without --cache, it deletes the cache file that it finds.
      ...words('--cache-location ${cache}/eslint'),
      ...site.except.flatMap((path) => ['--ignore-pattern', `${globFor(path)}/**`]),
    ];
    if (isFlat(site)) {
      const fileCommand = isAtLeast(site, 'eslint', '8.51') ? [...base, '--no-warn-ignored', '${file}'] : undefined;
      return { command: [...base, '.'], fileCommand };
    }
    // It has no --no-warn-ignored in this mode, so it cannot be given one file.
    const list = legacyEndingsOf(site);
    return { command: [...base, ...when(list !== '', `--ext ${list}`), '.'], env: { ESLINT_USE_FLAT_CONFIG: 'false' } };
  },
};

function isFlat({ evidence }: Place): boolean {
  return lastName(evidence).startsWith('eslint.config.');
}

/** A configuration is a script, so this only sees that it names the folder. A needless run of its own does no harm. */
function mayIgnore(outer: Place, inner: Place): boolean {
  const names = lineageOf(relativeTo(outer.folder, inner.folder));
  const quoted = new Set(outer.text.split(/["'`]/).map((text) => text.replace(/^\.?\/|\/\*{0,2}(?:\/\*{1,2})?$/g, '')));
  return /ignore/i.test(outer.text) && names.some((name) => quoted.has(name));
}

function legacyEndingsOf(site: Site): string {
  const scripts = [...scriptsOf(site.project, site.folder).values()].filter((script) => script.includes('eslint'));
  const scripted = scripts.flatMap((script) =>
    [...script.matchAll(/--ext[ =]["']?([\w.,]+)/g)].map(([, list]) => list),
  );
  if (scripted.length > 0) return [...new Set(scripted)].join();
  const hinted = LEGACY_ENDINGS.filter(([hint]) => [site, ...site.covered].some(({ text }) => hint.test(text)));
  return hinted.length === 0
    ? ''
    : [...new Set(['.js,.cjs,.mjs', ...hinted.map(([, list]) => list)].join().split(','))].join();
}
