import { globFor } from '../../../globs';
import { isUnder, parentPath, relativeTo } from '../../../paths';
import { BAD_CONFIG, filesEnding, UNPARSED, words } from '../catalogShorthands';
import { endingOf, foreignFolderOf } from '../detection/project';
import { fieldsOf, integerOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/jsonFields';
import type { ColumnUnit, RawFinding, Reader } from '../reading/rawReport';
import { fixLabel, hasKeys, isListOf, placeOfFields } from '../reading/readerShorthands';
import type { Tool } from '../tool';

const severityOf = severities({ error: ['error'], info: ['info', 'style'] });

const ENDINGS = 'sh bash ksh dash bats';

/** `json1` wraps the list and counts a tab as one. The older `json` expands tabs. */
const reader: Reader<unknown> = {
  format: 'ShellCheck JSON',
  recognises(document) {
    const { comments, ...rest } = fieldsOf(document);
    if (Array.isArray(comments) && comments.length === 0) return Object.keys(rest).length === 0;
    return isListOf(
      comments ?? document,
      (entry) => typeof entry.code === 'number' && hasKeys(entry, 'file', 'line', 'column', 'level', 'message'),
    );
  },
  read(document) {
    const unit = Array.isArray(document) ? 'tabs' : 'codePoints';
    return { findings: objectsOf(fieldsOf(document).comments ?? document).map((entry) => findingOf(entry, unit)) };
  },
};

export const shellcheck: Tool = {
  declaration: {
    id: 'shellcheck',
    title: 'ShellCheck',
    configs: ['.shellcheckrc', 'shellcheckrc'],
    install: 'Install the package shellcheck, with apt, Homebrew or winget.',
    command: words('shellcheck --format=json1 ${files}'),
    // ShellCheck follows `source` only into the files that it is given.
    dependsOn: 'project',
    files: filesEnding(ENDINGS),
    format: 'shellcheck',
    source: 'shellcheck',
    columns: 'codePoints',
    ignoreComment: { above: 'shellcheck disable=${rules}', separator: ',', covers: 'statement' },
    exitCodes: { findings: [1], stoppedEarly: [2] },
    stoppedEarly: [
      { code: 'SC107[023]|SC1088|SC1089', reason: UNPARSED },
      { code: 'SC1071', reason: 'It does not know the shell of a script, and so did not check it.' },
      { code: 'SC1134', reason: BAD_CONFIG },
    ],
    fix: {},
  },
  without: 'sources',
  configure({ project, folder }) {
    // ShellCheck has no option to exclude files.
    const foreign = project.files
      .filter((path) => isUnder(path, folder) && words(ENDINGS).includes(endingOf(path)))
      .flatMap((path) => foreignFolderOf(parentPath(path)) ?? []);
    return { files: [filesEnding(ENDINGS), ...foreign.map((path) => `!${globFor(relativeTo(folder, path))}/**`)] };
  },
  ownCommands: ['shellcheck --format=json1'],
  reader,
  clues: [{ code: /^SC\d{4}$/, files: /^(?!.*(?:Docker|Container)file)/i }],
  codeTrimming: /^SC/,
};

function findingOf(entry: Fields, unit: ColumnUnit): RawFinding {
  const code = `SC${integerOf(entry.code) ?? ''}`;
  const path = textOf(entry.file);
  const edits = objectsOf(fieldsOf(entry.fix).replacements).map((edit) => ({
    ...placeOfFields(path, edit, unit),
    text: stringOf(edit.replacement),
  }));
  return {
    message: stringOf(entry.message) ?? '',
    severity: severityOf(entry.level),
    source: 'shellcheck',
    code,
    helpUrl: `https://www.shellcheck.net/wiki/${code}`,
    place: placeOfFields(path, entry, unit),
    fixes: edits.length > 0 ? [{ label: fixLabel(code), safety: 'safe', edits }] : [],
  };
}
