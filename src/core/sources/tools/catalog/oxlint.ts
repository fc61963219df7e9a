import {
  endings,
  filesEnding,
  isAtLeast,
  SCRIPT_ENDINGS,
  SCRIPT_FILE,
  SCRIPT_LANGUAGES,
  UNPARSED,
  when,
  words,
} from '../catalogShorthands';
import { fieldsOf, integerOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/jsonFields';
import { placeAt, type RawFinding, type RawPlace, type Reader } from '../reading/rawReport';
import { hasKeys, isListOf, joinLines } from '../reading/readerShorthands';
import type { Tool } from '../tool';

const severityOf = severities({ error: ['error'], info: ['advice'] });

const LINT = words('oxlint --format json --ignore-pattern node_modules');

/** Versions before 1 print the list alone. */
const reader: Reader<unknown> = {
  format: 'oxlint JSON',
  recognises: (document) =>
    hasKeys(fieldsOf(document), 'diagnostics', 'number_of_files') ||
    isListOf(document, (entry) => hasKeys(entry, 'message', 'severity', 'filename', 'labels')),
  read: (document) => ({ findings: objectsOf(fieldsOf(document).diagnostics ?? document).map(findingOf) }),
};

export const oxlint: Tool = {
  declaration: {
    id: 'oxlint',
    configs: [...endings('.oxlintrc.', 'json jsonc'), ...endings('oxlint.config.', 'ts mts')],
    npmPackages: ['oxlint'],
    command: LINT,
    dependsOn: 'file',
    configFiles: words('package.json .eslintignore .ignore tsconfig*.json'),
    files: filesEnding(SCRIPT_ENDINGS),
    format: 'oxlint',
    source: 'oxlint',
    columns: 'bytes',
    skipIgnored: true,
    ignoreComment: { above: 'oxlint-disable-next-line ${rules}', atEnd: 'oxlint-disable-line ${rules}' },
    exitCodes: { findings: [1] },
    // Findings without a rule are parse errors, except the notes on unused directives and minified files.
    stoppedEarly: [{ code: String.raw`|TS\(\d+\)`, message: '^(?!Unused |File is too long)', reason: UNPARSED }],
    fix: { options: ['--fix'], unsafe: ['--fix-suggestions'], except: ['--allow=${rule}'], unstated: true },
    aliases: ['oxc'],
    extension: {
      id: 'oxc.oxc-vscode',
      source: 'oxc',
      languages: SCRIPT_LANGUAGES,
      commandPrefix: 'oxc.',
      enabledBy: 'oxc.enable',
    },
  },
  without: 'dependency',
  configure(run) {
    const command = [...LINT, ...when(isAtLeast(run, 'oxlint', '1.60'), '--no-error-on-unmatched-pattern')];
    return { command, fileCommand: [...command, '${file}'] };
  },
  dependenceOf: ({ command, configText }) =>
    /type-?(?:aware|check)|["']import["'/]|import-plugin|no-barrel-file/i.test(command.join(' ') + configText)
      ? 'project'
      : 'file',
  ownCommands: [LINT.join(' ')],
  ruleNameOf: (code) =>
    code.replace(/^(?:eslint-plugin-)?([\w-]+?)(?:-eslint)?\((.*)\)$/, '$1/$2').replace(/^eslint\//, ''),
  reader,
  clues: [{ files: SCRIPT_FILE, code: /^[\w-]+\([\w/-]+\)$/, telltaleLine: /^Finished in \S+ on \d+ files? / }],
  codeTrimming: /^eslint-plugin-|(?<=^typescript)-eslint/,
};

function findingOf({ message, help, severity, code, url, filename, labels }: Fields): RawFinding {
  const path = textOf(filename);
  // oxlint does not say which label is the main one.
  const [first = {}, ...others] = objectsOf(labels);
  return {
    message: joinLines(stringOf(message), textOf(help) && `help: ${stringOf(help)}`),
    severity: severityOf(severity),
    source: 'oxlint',
    code: textOf(code),
    helpUrl: textOf(url),
    place: placeOf(path, first),
    related: others.map((other) => ({ ...placeOf(path, other), message: stringOf(other.label) ?? '' })),
  };
}

function placeOf(path: string | undefined, { span }: Fields): RawPlace {
  const { line, offset, length } = fieldsOf(span);
  const place = placeAt(path, integerOf(line));
  const start = integerOf(offset);
  if (start === undefined) return place;
  return { ...place, span: { unit: 'bytes', start, end: start + (integerOf(length) ?? 0) } };
}
