import { lastName, upFrom } from '../../../paths';
import { isObject } from '../../../unknownValues';
import { endings, filesEnding, hasOption, withOptions, words } from '../catalogShorthands';
import { RUNNER } from '../checkCommand';
import { dependsOn, isInstalled } from '../detection/project';
import { integerOf, itemsOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/jsonFields';
import { placeAt, type RawFinding, type RawFix, type Reader } from '../reading/rawReport';
import { fixLabel, hasKeys, isListOf } from '../reading/readerShorthands';
import type { ConfiguredFolder, Tool } from '../tool';

const severityOf = severities({ error: ['error'] });

const CLI2 = 'markdownlint-cli2';
const FIXER = { options: ['--fix'], except: ['--disable=${rule}'] };

/** markdownlint-cli and markdownlint-cli2 write the same JSON. */
const reader: Reader<unknown> = {
  format: 'markdownlint JSON',
  recognises: (document) => isListOf(document, (entry) => hasKeys(entry, 'fileName', 'lineNumber', 'ruleNames')),
  read: (document) => ({ findings: objectsOf(document).map(findingOf) }),
};

export const markdownlint: Tool = {
  declaration: {
    id: 'markdownlint',
    configs: [
      ...endings(`.${CLI2}.`, 'jsonc yaml cjs mjs'),
      `package.json#${CLI2}`,
      ...endings('.markdownlint.', 'jsonc json yaml yml cjs mjs'),
      '.markdownlintrc',
    ],
    npmPackages: ['markdownlint-cli', CLI2],
    command: words('markdownlint --json ${files}'),
    fileCommand: words('markdownlint --json ${file}'),
    dependsOn: 'file',
    configFiles: '.markdownlintignore',
    files: filesEnding('md markdown'),
    // markdownlint-cli2 prints text, and markdownlint-cli nothing at all for clean files.
    format: ['markdownlint', 'text'],
    source: 'markdownlint',
    skipIgnored: true,
    ignoreComment: {
      above: 'markdownlint-disable-next-line ${rules}',
      atEnd: 'markdownlint-disable-line ${rules}',
      separator: ' ',
    },
    exitCodes: { findings: [1] },
    fix: FIXER,
    extension: {
      id: 'DavidAnson.vscode-markdownlint',
      source: 'markdownlint',
      languages: ['markdown'],
      commandPrefix: 'markdownlint.',
    },
  },
  without: 'dependency',
  commands: ['markdownlint', 'markdownlint-cli', CLI2],
  checksNested: usesCli2,
  configure(run) {
    if (!usesCli2(run)) return {};
    // A configuration with globs says itself what to check. A colon marks a path that is no glob.
    if (/\bglobs["']? ?:/.test(run.text)) return { command: [CLI2], fileCommand: undefined };
    return { command: [CLI2, ':${files}'], fileCommand: [CLI2, ':${file}'] };
  },
  dependenceOf: ({ configText }) => (configText.includes('relative-links') ? 'project' : 'file'),
  ownCommands: ['markdownlint --json', CLI2, `${RUNNER} ${CLI2}`],
  prepare({ command, config, isInCopy }) {
    // A configuration in any folder can turn `fix` on.
    if (command[0] === CLI2) return hasOption(command, '--fix') && !isInCopy ? {} : { command: [RUNNER, ...command] };
    // markdownlint-cli silently skips a broken configuration, unless an option names the file.
    const isNamed = command[0] === RUNNER || hasOption(command, '-c', '--config');
    if (isNamed || !config || !/^\.markdownlint\.(?:jsonc?|ya?ml)$/.test(config.name)) return {};
    return { command: withOptions(command, ['--config', config.name]) };
  },
  // The text that markdownlint-cli2 prints has no fixes.
  fixerOf: (command) => (command.includes(CLI2) ? { ...FIXER, unstated: true } : undefined),
  reader,
  clues: [{ programs: ['markdownlint', 'markdownlint-cli', CLI2], code: /^MD\d{3}$/ }],
  codeTrimming: /\/.*/,
};

function usesCli2({ project, folder, evidence, text }: ConfiguredFolder): boolean {
  const lists = (name: string): boolean => upFrom(folder).some((at) => dependsOn(project, at, name));
  const name = lastName(evidence);
  if (name.includes(CLI2) || (name === 'package.json' && text !== '') || /\.[cm]js$/.test(name)) return true;
  if (name === '.markdownlintrc') return false;
  return (
    lists(CLI2) ||
    (!lists('markdownlint-cli') && isInstalled(project, folder, CLI2) && !isInstalled(project, folder, 'markdownlint'))
  );
}

function findingOf(entry: Fields): RawFinding {
  const names = itemsOf(entry.ruleNames).flatMap((name) => textOf(name) ?? []);
  const path = textOf(entry.fileName);
  const line = integerOf(entry.lineNumber);
  const [column, length = 0] = itemsOf(entry.errorRange).map(integerOf);
  const detail = textOf(entry.errorDetail);
  return {
    // Worded as in the markdownlint extension, so that one baseline serves both.
    message: `${names.join('/')}: ${stringOf(entry.ruleDescription) ?? ''}${detail ? ` [${detail}]` : ''}`,
    severity: severityOf(entry.severity ?? 'error'),
    source: 'markdownlint',
    code: names[0],
    helpUrl: textOf(entry.ruleInformation),
    place: placeAt(path, line, { column, endColumn: column && column + length }),
    fixes: isObject(entry.fixInfo)
      ? [{ label: fixLabel(names[0]), safety: 'safe', edits: [editOf(entry.fixInfo, path, line)] }]
      : [],
  };
}

function editOf(fix: Fields, path: string | undefined, ownLine: number | undefined): RawFix['edits'][number] {
  const line = integerOf(fix.lineNumber) ?? ownLine ?? 0;
  const count = integerOf(fix.deleteCount) ?? 0;
  if (count < 0) return { ...placeAt(path, line, { column: 1, endLine: line + 1, endColumn: 1 }), text: '' };
  const column = Math.max(integerOf(fix.editColumn) ?? 1, 1);
  return { ...placeAt(path, line, { column, endColumn: column + count }), text: stringOf(fix.insertText) ?? '' };
}
