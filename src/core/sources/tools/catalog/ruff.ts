import { listOf } from '../../../collections';
import { filesEnding, PYTHON_FILE, UNPARSED, words } from '../catalogShorthands';
import { fieldsOf, integerOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/jsonFields';
import { placeAt, type RawFinding, type RawFix, type RawPlace, type Reader } from '../reading/rawReport';
import { fixLabel, hasKeys, isListOf, unsafeLabel } from '../reading/readerShorthands';
import type { Tool } from '../tool';

const severityOf = severities({ error: ['error', 'fatal'], info: ['info'] });

const CHECK = words('ruff check --output-format json --no-fix --no-fix-only --force-exclude --cache-dir ${cache}/ruff');

/** `json` is a list, and each line of `json-lines` one of its entries. */
const reader: Reader<unknown> = {
  format: 'Ruff JSON',
  recognises: (document) =>
    isListOf(listOf(document), (entry) => hasKeys(entry, 'filename', 'message', 'location', 'end_location', 'fix')),
  read: (document) => ({ findings: objectsOf(listOf(document)).map(findingOf) }),
};

export const ruff: Tool = {
  declaration: {
    id: 'ruff',
    title: 'Ruff',
    configs: words('.ruff.toml ruff.toml pyproject.toml#tool.ruff'),
    pythonPackage: 'ruff',
    command: [...CHECK, '.'],
    fileCommand: [...CHECK, '${file}'],
    dependsOn: 'file',
    configFiles: '.ignore',
    files: filesEnding('py pyi ipynb'),
    format: 'ruff',
    source: 'ruff',
    columns: 'codePoints',
    skipIgnored: true,
    ignoreComment: { atEnd: 'noqa: ${rules}', covers: 'statement' },
    exitCodes: { findings: [1] },
    stoppedEarly: [
      // Ruff still checks a file whose syntax is merely too new for the project.
      { code: 'invalid-syntax|io-error|E999|E902', message: '^(?!.*\\(syntax was )', reason: UNPARSED },
      { code: '', message: '^SyntaxError(?!.*\\(syntax was )', reason: UNPARSED },
    ],
    fix: {
      options: ['--fix', '--no-unsafe-fixes'],
      unsafe: ['--unsafe-fixes'],
      only: ['--fixable=${rule}'],
      except: ['--unfixable=${rule}'],
    },
    extension: {
      id: 'charliermarsh.ruff',
      source: 'Ruff',
      languages: ['python'],
      commandPrefix: 'ruff.',
      enabledBy: 'ruff.enable',
    },
  },
  commands: ['ruff check', 'ruff .'],
  // Names decide whether an import is the project's own, and whether a folder is a package. Ruff's cache overlooks that.
  // It also checks a file that it is given even if `include` leaves it out.
  dependenceOf: ({ configText }) => (/^include\b/m.test(configText) ? 'project' : 'names'),
  prepare: ({ env }) => ({ env: { ...env, RUFF_NO_CACHE: 'true' } }),
  ownCommands: ['ruff check --output-format json --no-fix-only'],
  // Version 0.2 left notebooks out.
  upgrade: (written) => ({
    ...written,
    files: written.files && listOf(written.files).map((glob) => glob.replace('*.{py,pyi}', '*.{py,pyi,ipynb}')),
  }),
  reader,
  rdjson: {},
  clues: [
    {
      files: PYTHON_FILE,
      code: /^(?:RUF|UP|PL[CERW])\d|^invalid-syntax$/,
      telltaleLine: /^\[\*\] \d+ fixable|^Found \d+ errors?(?: \(\d+ fixed.*)?\.$/,
      codeShape: /^[A-Z]+\d+$/,
      sharesCodesWith: ['flake8'],
    },
  ],
};

function findingOf(entry: Fields): RawFinding {
  const path = textOf(entry.filename);
  const code = textOf(entry.code);
  const message = stringOf(entry.message) ?? '';
  const finding = { severity: severityOf(entry.severity ?? 'error'), source: 'ruff', code, helpUrl: textOf(entry.url) };
  const place = placeOf(path, entry);
  const cell = integerOf(entry.cell);
  const fixes = fixOf(fieldsOf(entry.fix), path, code);
  if (cell === undefined) return { ...finding, message, place, fixes };
  // A fix's rows are those of the cell too, and would damage the notebook's file.
  return { ...finding, message, place: { ...place, cell }, fixes: fixes.map((fix) => ({ ...fix, edits: [] })) };
}

/** A fix that is only for display is not meant to be applied. */
function fixOf({ applicability, message, edits }: Fields, path: string | undefined, code?: string): RawFix[] {
  const safety = textOf(applicability)?.toLowerCase() ?? '';
  const isSafe = safety === 'safe' || safety === 'automatic';
  if (!isSafe && !['unsafe', 'suggested', 'unspecified'].includes(safety)) return [];
  const label = textOf(message) ?? fixLabel(code);
  return [
    {
      label: isSafe ? label : unsafeLabel(label),
      safety: isSafe ? 'safe' : 'unsafe',
      edits: objectsOf(edits).map((edit) => ({ ...placeOf(path, edit), text: stringOf(edit.content) ?? '' })),
    },
  ];
}

function placeOf(path: string | undefined, { location, end_location }: Fields): RawPlace {
  const [start, end] = [fieldsOf(location), fieldsOf(end_location)];
  return placeAt(path, integerOf(start.row), {
    unit: 'codePoints',
    column: integerOf(start.column),
    endLine: integerOf(end.row),
    endColumn: integerOf(end.column),
  });
}
