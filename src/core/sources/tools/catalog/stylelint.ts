import { BAD_CONFIG, endings, filesEnding, PROBLEM_COUNT, UNPARSED, words } from '../catalogShorthands';
import { RUNNER } from '../checkCommand';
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
import type { RawFinding, RawFix, Reader } from '../reading/rawReport';
import { fixLabel, isListOf, placeOfFields } from '../reading/readerShorthands';
import type { ConfiguredFolder, Tool } from '../tool';

const severityOf = severities({ error: ['error'] });

/** Plug-ins' rules have a slash, and the codes for needless disable comments begin with dashes. */
const OWN_RULE = /^[a-z][a-z-]*$/;

/** Other syntaxes than CSS are checked only where the configuration provides for them. */
const STYLE_HINTS = {
  scss: /scss|sass/,
  less: /\bless\b/,
  vue: /\bvue\b/,
  svelte: /svelte/,
  html: /\.html|config-html/,
};
const stylesOf = ({ text }: ConfiguredFolder): string[] => [
  'css',
  ...Object.entries(STYLE_HINTS).flatMap(([ending, hint]) => (hint.test(text) ? [ending] : [])),
];

/** `fix` may come from any configuration that is extended, and only the API can turn it off. */
const LINT = [RUNNER, ...words('stylelint --cache-location ${cache}/stylelint')];
/** The command that version 0.2 wrote for a configuration without `fix`. */
const FORMER_LINT =
  /^stylelint --formatter json --allow-empty-input (?:--compute-edit-info )?--cache-location \S+ \S+$/;

const reader: Reader<unknown> = {
  format: 'Stylelint JSON',
  recognises: (document) =>
    isListOf(document, ({ warnings, invalidOptionWarnings }) => [warnings, invalidOptionWarnings].every(Array.isArray)),
  read(document) {
    const results = objectsOf(document);
    // A rule with an invalid option has not run. Each file's result says so again.
    const invalid = results.flatMap(({ invalidOptionWarnings }) => objectsOf(invalidOptionWarnings));
    return {
      findings: results.flatMap(({ source, warnings, parseErrors }) =>
        [
          ...objectsOf(parseErrors).map((error) => ({ ...error, severity: 'error', rule: 'parseError' })),
          ...objectsOf(warnings),
        ].map((warning) => findingOf(warning, textOf(source))),
      ),
      failures: [...new Set(invalid.flatMap(({ text }) => textOf(text) ?? []))],
    };
  },
};

export const stylelint: Tool = {
  declaration: {
    id: 'stylelint',
    title: 'Stylelint',
    configs: [
      ...words('package.json#stylelint .stylelintrc'),
      ...endings('.stylelintrc.', 'json yaml yml js cjs mjs ts'),
      ...endings('stylelint.config.', 'js cjs mjs ts'),
    ],
    npmPackages: ['stylelint'],
    command: [...LINT, '${files}'],
    fileCommand: [...LINT, '${file}'],
    dependsOn: 'file',
    configFiles: words('.stylelintignore .browserslistrc'),
    files: filesEnding('css'),
    format: 'stylelint',
    source: 'stylelint',
    skipIgnored: true,
    ignoreComment: { above: 'stylelint-disable-next-line ${rules}', atEnd: 'stylelint-disable-line ${rules}' },
    exitCodes: { findings: [2] },
    stoppedEarly: [
      { code: 'CssSyntaxError|parseError', reason: UNPARSED },
      { message: '^Unknown rule ', reason: BAD_CONFIG },
    ],
    fix: { options: ['--fix'], only: ['--fix-only=${rule}'], except: ['--fix-except=${rule}'] },
  },
  commands: ['stylelint'],
  checksNested: (outer, inner) => stylesOf(outer).join() === stylesOf(inner).join(),
  configure: (run) => ({ files: [filesEnding(stylesOf(run).join(' '))] }),
  dependenceOf: ({ configText }) => (/importFrom|referenceFiles/.test(configText) ? 'project' : 'file'),
  ownCommands: [`${RUNNER} stylelint`, 'stylelint --formatter json --allow-empty-input --cache-location'],
  prepare: ({ command }) => (FORMER_LINT.test(command.join(' ')) ? { command: [...LINT, ...command.slice(-1)] } : {}),
  fixerOf: ([program]) => (program === RUNNER ? undefined : {}),
  reader,
  clues: [{ files: /\.(?:s?css|sass|less|vue)$/i, codeShape: /^[@a-z][\w/]*-/, telltaleLine: PROBLEM_COUNT }],
};

function findingOf(warning: Fields, path: string | undefined): RawFinding {
  const code = textOf(warning.rule);
  const message = stringOf(warning.text) ?? '';
  const isDocumented = code !== undefined && OWN_RULE.test(code) && !message.startsWith('Unknown rule ');
  return {
    message,
    severity: severityOf(warning.severity),
    source: 'stylelint',
    code,
    helpUrl: textOf(warning.url) ?? (isDocumented ? `https://stylelint.io/user-guide/rules/${code}` : undefined),
    place: placeOfFields(path, warning, 'utf16'),
    fixes: fixOf(warning, path, code),
  };
}

/** Not every rule that can fix gives its edits. `fixable` is what our runner adds for those. */
function fixOf({ fix, fixable }: Fields, path: string | undefined, code: string | undefined): RawFix[] {
  const { range, text } = fieldsOf(fix);
  const own = { label: fixLabel(code), safety: 'safe' } as const;
  const [start, end] = itemsOf(range).map(integerOf);
  if (path === undefined || start === undefined || end === undefined) return fixable ? [{ ...own, edits: [] }] : [];
  const edit = { file: { written: path }, span: { unit: 'utf16', start, end }, text: stringOf(text) } as const;
  return [{ ...own, edits: [edit] }];
}
