import { compileGlobs } from '../../../globs';
import { childPath, parentPath, relativeTo } from '../../../paths';
import { BAD_CONFIG, filesEnding, PYTHON_ENV, PYTHON_FILE, when, words } from '../catalogShorthands';
import { wordsOf } from '../detection/toolSettings';
import { fieldsOf, integerOf, severities, stringOf, textOf } from '../reading/jsonFields';
import { placeAt, type Reader } from '../reading/rawReport';
import { fromZero, hasKeys, joinLines } from '../reading/readerShorthands';
import type { RunFolder, Tool } from '../tool';

const severityOf = severities({ error: ['error'], info: ['note'] });

const CHECK = [
  ...words('mypy --show-column-numbers --show-error-end --show-error-codes --hide-error-context --no-pretty'),
  ...words('--no-error-summary --cache-dir ${cache}/mypy'),
];
const BLOCKED = 'An error kept it from checking any types.';

/** One line of `--output json`. Lines count from 1 and columns from 0, and only newer versions give the end. */
const reader: Reader<unknown> = {
  format: 'mypy JSON',
  recognises: (document) => hasKeys(fieldsOf(document), 'file', 'line', 'column', 'message', 'hint', 'code'),
  read(document) {
    const entry = fieldsOf(document);
    const code = textOf(entry.code);
    const line = integerOf(entry.line) ?? -1;
    const place = placeAt(textOf(entry.file), line < 0 ? undefined : line, {
      unit: 'bytes',
      column: fromZero(entry.column),
      endLine: integerOf(entry.end_line),
      endColumn: fromZero(entry.end_column),
    });
    const finding = {
      message: joinLines(stringOf(entry.message), textOf(entry.hint)),
      severity: severityOf(entry.severity ?? 'error'),
      source: 'mypy',
      code,
      helpUrl: code && `https://mypy.readthedocs.io/en/stable/_refs.html#code-${code}`,
      place,
    };
    return { findings: [finding] };
  },
};

export const mypy: Tool = {
  declaration: {
    id: 'mypy',
    configs: words('mypy.ini .mypy.ini pyproject.toml#tool.mypy setup.cfg#mypy'),
    pythonPackage: 'mypy',
    command: CHECK,
    dependsOn: 'project',
    configFiles: 'py.typed',
    files: filesEnding('py pyi'),
    env: PYTHON_ENV,
    format: ['mypy', 'text'],
    source: 'mypy',
    columns: 'bytes',
    ignoreComment: { atEnd: 'type: ignore[${rules}]', first: true, except: 'syntax' },
    exitCodes: { findings: [1], stoppedEarly: [2] },
    // The first two are for a script that hides the exit code.
    stoppedEarly: [
      { message: '^(?:Duplicate module named|Source file found twice|[Ii]nvalid syntax)', reason: BLOCKED },
      { output: 'errors prevented further checking', reason: BLOCKED },
      // mypy falls back to its defaults. An option that only another version knows does no harm.
      {
        output: String.raw`^\S*(?:mypy\.ini|pyproject\.toml|setup\.cfg): (?!.*(?:Unrecognized option|note: |deprecated|is not supported|Per-module sections))`,
        reason: BAD_CONFIG,
      },
    ],
  },
  commands: ['mypy', 'dmypy'],
  checksNested: (outer, inner) =>
    wordsOf(outer.settings.files).some((path) => compileGlobs(path)(`${relativeTo(outer.folder, inner.folder)}/a.py`)),
  configure(run) {
    const { project, folder, settings } = run;
    const namesTargets = ['files', 'packages', 'modules'].some((key) => key in settings);
    const outputs = Object.keys(settings).filter((key) => /^(?:junit_xml|[a-z_]{1,20}_report)$/.test(key));
    const command = [
      ...CHECK,
      ...when('install_types' in settings, '--no-install-types --interactive'),
      ...outputs.flatMap((key) => [`--${key.replaceAll('_', '-')}`, `\${cache}/${key}`]),
      // A mypy from outside the virtual environment would not see the project's packages.
      ...when(project.hasOwn(folder, 'python') && !project.hasOwn(folder, 'mypy'), '--python-executable python'),
      ...(namesTargets ? [] : ['--exclude', foldersToSkip(run), '.']),
    ];
    return { command };
  },
  skipsByItself: true,
  ownCommands: ['mypy --show-error-end --no-pretty --cache-dir'],
  reader,
  clues: [
    {
      programs: ['mypy', 'dmypy'],
      files: PYTHON_FILE,
      message: /^Revealed type is /,
      telltaleLine: /^Found \d+ errors? in \d+ files? \(|^Success: no issues found/,
      codeShape: /^[a-z]+(?:-[a-z]+)*$/,
      usualCode:
        /^(?:(?:arg|return|valid)-(?:type|value)|(?:attr|name)-defined|assignment|call-(?:arg|overload)|import(?:-.*)?|index|misc|no-(?:untyped|any|redef).*|operator|override|return|syntax|union-attr|unused-ignore|var-annotated)$/,
      hasInclusiveEnd: true,
    },
  ],
};

/**
 * mypy knows nothing of git, and stops at a second module of one name, such as a copy in `build/lib`.
 * A folder of such a name with sources directly in it is the project's own.
 */
function foldersToSkip({ project, folder, except }: RunFolder): string {
  const generated = words('build dist env venv').filter(
    (name) => !project.files.some((path) => parentPath(path) === childPath(folder, name)),
  );
  const patterns = [...generated, ...except].map((path) => path.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return `^(${patterns.join('|')})/`;
}
