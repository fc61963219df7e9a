import { globFor } from '../../../globs';
import { childPath, downTo, lastName, relativeTo } from '../../../paths';
import {
  DEPENDS_ON_NAMES,
  endings,
  filesEnding,
  hasOption,
  isAtLeast,
  JSON_MODULES,
  PROBLEM_COUNT,
  SCRIPT_ENDINGS,
  SCRIPT_FILE,
  SCRIPT_LANGUAGES,
  UNPARSED,
  when,
  withOptions,
  words,
} from '../catalogShorthands';
import { RUNNER, usesVariable } from '../checkCommand';
import { endingOf, scriptsOf } from '../detection/project';
import {
  fieldsOf,
  integerOf,
  itemsOf,
  objectsOf,
  severities,
  stringOf,
  textOf,
  type Fields,
} from '../reading/jsonFields';
import type { RawFinding, RawFix, RawPath, Reader } from '../reading/rawReport';
import { fixLabel, placeOfFields } from '../reading/readerShorthands';
import type { ConfiguredFolder, RunFolder, Tool } from '../tool';

const severityOf = severities({ error: ['2', 'error'] });

/** Under eslintrc, `eslint .` sees only .js files. What a configuration mentions tells which others it is for. */
const LEGACY_ENDINGS: readonly [RegExp, string][] = [
  [/typescript|react-app|\bnext\b|\.tsx?\b/, '.jsx,.ts,.tsx'],
  [/react|jsx/, '.jsx'],
  [/\bvue\b/, '.vue'],
  [/svelte/, '.svelte'],
];

const CACHE_FILE = '${cache}/eslint';
const LINT = [
  ...words('eslint --format json-with-metadata --no-error-on-unmatched-pattern'),
  // Without --cache, ESLint deletes the cache file that it finds.
  ...['--cache-location', CACHE_FILE],
];
/** The options that node/tools/runner/eslint.ts knows. */
const RUNNER_OPTION =
  /^(?:-c|--(?:config|format|cache-location|ignore-pattern|ext|max-warnings|no-warn-ignored|no-error-on-unmatched-pattern))$/;
/** Keeps the command short. Findings in further ignored folders are dropped afterwards. */
const MAX_IGNORED_FOLDERS = 50;

const reader: Reader<unknown> = {
  format: 'ESLint JSON',
  recognises(document) {
    const results = resultsOf(document);
    if (!Array.isArray(results) || (results.length === 0 && results !== document && !fieldsOf(document).metadata))
      return false;
    return results
      .map(fieldsOf)
      .every(({ filePath, messages }) => typeof filePath === 'string' && Array.isArray(messages));
  },
  read(document) {
    const rules = fieldsOf(fieldsOf(fieldsOf(document).metadata).rulesMeta);
    const results = objectsOf(resultsOf(document)).map(({ filePath, messages, source, output }) => ({
      file: { written: stringOf(filePath) ?? '' },
      messages: objectsOf(messages),
      // After --fix, the messages that remain refer to the output.
      text: stringOf(output) ?? stringOf(source),
    }));
    return {
      findings: results.flatMap(({ file, messages }) => messages.map((message) => findingOf(message, file, rules))),
      checkedEndings: [...new Set(results.map(({ file }) => endingOf(file.written)))],
      artifacts: results.flatMap(({ file, text }) => (text === undefined ? [] : [{ file, text }])),
    };
  },
};

export const eslint: Tool = {
  declaration: {
    id: 'eslint',
    title: 'ESLint',
    configs: [
      ...endings('eslint.config.', 'js mjs cjs ts mts cts'),
      ...endings('.eslintrc.', 'js cjs yaml yml json'),
      ...words('.eslintrc package.json#eslintConfig'),
    ],
    npmPackages: ['eslint'],
    command: [...LINT, '.'],
    dependsOn: 'file',
    configFiles: words(
      'package.json .eslintignore eslint-suppressions.json {ts,js}config*.json .prettierrc* prettier.config.* .editorconfig .browserslistrc .babelrc* babel.config.*',
    ),
    files: filesEnding(SCRIPT_ENDINGS),
    format: 'eslint',
    source: 'eslint',
    skipIgnored: true,
    ignoreComment: {
      above: 'eslint-disable-next-line ${rules}',
      atEnd: 'eslint-disable-line ${rules}',
      inTemplates: true,
    },
    exitCodes: { findings: [1] },
    stoppedEarly: [{ code: '', message: '^(?:Parsing|Preprocessing) error', reason: UNPARSED }],
    fix: { options: ['--fix'], only: ['--fix-only=${rule}'], except: ['--fix-except=${rule}'] },
    extension: {
      id: 'dbaeumer.vscode-eslint',
      source: 'eslint',
      languages: SCRIPT_LANGUAGES,
      commandPrefix: 'eslint.',
      enabledBy: 'eslint.enable',
    },
  },
  commands: ['eslint', 'eslint_d', 'next lint'],
  checksNested(outer, inner) {
    const { project } = outer;
    if (project.versionOf(outer.folder, 'eslint') !== project.versionOf(inner.folder, 'eslint')) return false;
    if (mayIgnore(outer, inner)) return false;
    // Before version 10, a flat configuration is looked for only from the working folder.
    return !isFlat(inner) || (isFlat(outer) && isAtLeast(outer, 'eslint', '10'));
  },
  configure(run) {
    const base = [...LINT, ...ignoring(run.except)];
    if (isFlat(run)) {
      const fileCommand = isAtLeast(run, 'eslint', '8.51') ? [...base, '--no-warn-ignored', '${file}'] : undefined;
      return { command: [...base, '.'], fileCommand };
    }
    // Under eslintrc there is no --no-warn-ignored, so ESLint cannot be given one file.
    const list = legacyEndingsOf(run);
    return { command: [...base, ...when(list !== '', `--ext ${list}`), '.'], env: { ESLINT_USE_FLAT_CONFIG: 'false' } };
  },
  // Only ESLint can tell, since a shared configuration may turn on rules that need types or follow imports.
  async dependenceOf({ command, env, exitCodeOf }) {
    const exitCode = await exitCodeOf([RUNNER, 'eslint-dependence', ...command.slice(1)], env);
    return exitCode === 0 ? 'file' : exitCode === DEPENDS_ON_NAMES ? 'names' : 'project';
  },
  alsoReads: JSON_MODULES,
  alsoFinds: [filesEnding('css scss sass less svg png jpg gif webp graphql gql wasm yaml yml')],
  ownCommands: ['eslint --format json-with-metadata --cache-location'],
  prepare(start) {
    const { project, folder, command, ignoredFolders, isInCopy, ownCache } = start;
    // Fixing a suppressed problem would otherwise give exit code 2.
    const hasSuppressions =
      project.exists(childPath(folder, 'eslint-suppressions.json')) || hasOption(command, '--suppressions-location');
    // ESLint's API checks a text under the file's real path, as typed rules need, but ignores suppressions.
    const isForRunner =
      usesVariable(command, 'files') && suitsRunner(command) && (!hasSuppressions || hasOption(command, '--fix'));
    if (isInCopy && isForRunner) return { command: [RUNNER, ...command] };
    const options = [
      ...when(hasSuppressions && isAtLeast(start, 'eslint', '9.28'), '--pass-on-unpruned-suppressions'),
      ...ignoring(ignoredFolders.slice(0, MAX_IGNORED_FOLDERS)),
    ];
    // Where ESLint cannot be given one file, its cache skips the unchanged ones.
    const usesCache = ownCache !== undefined && !isInCopy && start.env.ESLINT_USE_FLAT_CONFIG === 'false';
    if (!usesCache || !command.includes(CACHE_FILE)) return { command: withOptions(command, options) };
    const scratch = ownCache === 'reset' ? { eslint: '[{}]' } : undefined;
    return { command: withOptions(command, [...options, '--cache']), scratch };
  },
  fixerOf: (command) => (suitsRunner(command) ? undefined : {}),
  reader,
  clues: [{ files: SCRIPT_FILE, codeShape: /^[@a-z][\w/-]*$/, telltaleLine: PROBLEM_COUNT }],
};

function suitsRunner(command: readonly string[]): boolean {
  const isKnown = (word: string): boolean =>
    /^(?!-)|^--fix(?:$|-only=|-except=)/.test(word) || RUNNER_OPTION.test(word);
  return command.every(isKnown);
}

function ignoring(folders: readonly string[]): string[] {
  return folders.flatMap((path) => ['--ignore-pattern', `${globFor(path)}/**`]);
}

function isFlat({ evidence }: ConfiguredFolder): boolean {
  return lastName(evidence).startsWith('eslint.config.');
}

/** A guess, since a configuration is a script: whether it names the folder. A needless extra run does no harm. */
function mayIgnore(outer: ConfiguredFolder, inner: ConfiguredFolder): boolean {
  const names = downTo(relativeTo(outer.folder, inner.folder));
  const quoted = new Set(outer.text.split(/["'`]/).map((text) => text.replace(/^\.?\/|\/\*{0,2}(?:\/\*{1,2})?$/g, '')));
  return /ignore/i.test(outer.text) && names.some((name) => quoted.has(name));
}

function legacyEndingsOf(run: RunFolder): string {
  const scripts = [...scriptsOf(run.project, run.folder).values()].filter((script) => script.includes('eslint'));
  const scripted = scripts.flatMap((script) =>
    [...script.matchAll(/--ext[ =]["']?([\w.,]+)/g)].map(([, list]) => list),
  );
  if (scripted.length > 0) return [...new Set(scripted)].join();
  const hinted = LEGACY_ENDINGS.filter(([hint]) => [run, ...run.covered].some(({ text }) => hint.test(text)));
  return hinted.length === 0
    ? ''
    : [...new Set(['.js,.cjs,.mjs', ...hinted.map(([, list]) => list)].join().split(','))].join();
}

function resultsOf(document: unknown): unknown {
  return Array.isArray(document) ? document : fieldsOf(document).results;
}

function findingOf(message: Fields, file: RawPath, rules: Fields): RawFinding {
  const code = textOf(message.ruleId);
  return {
    message: stringOf(message.message) ?? '',
    severity: severityOf(message.severity),
    source: 'eslint',
    code,
    helpUrl: textOf(fieldsOf(fieldsOf(rules[code ?? '']).docs).url),
    place: placeOfFields(file, message, 'utf16'),
    fixes: [
      ...fixOf(fixLabel(code), message.fix, file).map((fix) => ({ ...fix, safety: 'safe' as const })),
      ...objectsOf(message.suggestions).flatMap(({ desc, fix }) =>
        fixOf(textOf(desc) ?? 'Apply the suggestion', fix, file),
      ),
    ],
  };
}

function fixOf(label: string, fix: unknown, file: RawPath): RawFix[] {
  const { range, text } = fieldsOf(fix);
  const [start, end] = itemsOf(range).map(integerOf);
  if (start === undefined || end === undefined) return [];
  // The byte-order mark is at -1. It is no part of the text, so only the fixer can remove it.
  if (start < 0) return [{ label, edits: [] }];
  return [{ label, edits: [{ file, span: { unit: 'utf16', start, end }, text: stringOf(text) }] }];
}
