import { isObject } from '../../../unknownValues';
import {
  BAD_CONFIG,
  exclusionsFor,
  filesEnding,
  hasOption,
  PYTHON_ENV,
  PYTHON_FILE,
  UNPARSED,
  when,
  withOptions,
  words,
} from '../catalogShorthands';
import { withoutKeys, wordsOf } from '../detection/toolSettings';
import { fieldsOf, integerOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/jsonFields';
import { placeAt, type LineColumnSpan, type RawFinding, type Reader } from '../reading/rawReport';
import { fromZero, hasKeys, isListOf } from '../reading/readerShorthands';
import type { Tool } from '../tool';

const severityOf = severities({ error: ['error', 'fatal'], info: ['convention', 'refactor', 'info'] });

const MESSAGE_PAGES = 'https://pylint.readthedocs.io/en/stable/user_guide/messages';

const FILES = filesEnding('py');
/** Pylint opens these options' files for writing as it reads the configuration, whatever the command says. */
const WRITING_OPTION = /^(?:output|output[-_]format|(?:ext[-_]|int[-_])?import[-_]graph)$/;
/** Its exit code is a sum: 1 for a fatal message, and 2 to 16 for the other kinds. */
const EVEN_CODES = Array.from({ length: 16 }, (_, index) => index * 2);

/** `json` is a list, and `json2` wraps one. */
const reader: Reader<unknown> = {
  format: 'Pylint JSON',
  recognises(document) {
    const { messages, statistics } = fieldsOf(document);
    if (Array.isArray(messages)) return 'messageTypeCount' in fieldsOf(statistics);
    return isListOf(document, (entry) => hasKeys(entry, 'message-id', 'symbol', 'path'));
  },
  read: (document) => ({ findings: objectsOf(fieldsOf(document).messages ?? document).map(findingOf) }),
};

export const pylint: Tool = {
  declaration: {
    id: 'pylint',
    title: 'Pylint',
    configs: words(
      'pylintrc pylintrc.toml .pylintrc .pylintrc.toml pyproject.toml#tool.pylint setup.cfg#pylint tox.ini#pylint',
    ),
    pythonPackage: 'pylint',
    command: words('pylint --output-format=json --persistent=n ${files}'),
    // Pylint finds repeated code and circular imports only among the files that it is given.
    dependsOn: 'project',
    files: FILES,
    env: PYTHON_ENV,
    format: 'pylint',
    source: 'pylint',
    columns: 'bytes',
    ignoreComment: {
      // At the end of a line that opens a block, the comment would count for the whole block.
      above: 'pylint: disable-next=${rules}',
      atEnd: 'pylint: disable=${rules}',
      // These are about a whole module.
      except: 'C0114|C0302|R0401|R0801',
    },
    exitCodes: { findings: EVEN_CODES, stoppedEarly: EVEN_CODES.map((code) => code + 1) },
    stoppedEarly: [
      { code: 'E0001|F0001|F0002|F0010', reason: UNPARSED },
      { code: 'F0011|E0013|E0014', reason: BAD_CONFIG },
    ],
  },
  // Pylint reads only the working folder's configuration.
  checksNested: () => false,
  configure: ({ settings }) => ({ files: [FILES, ...ignoredIn(settings).flatMap(exclusionsFor)] }),
  ownCommands: ['pylint --output-format=json --persistent=n'],
  prepare({ command, config }) {
    if (!config || hasOption(command, '--rcfile')) return {};
    const { name, text } = config;
    // With `disable=all`, a file that does not parse or a missing plug-in would pass unseen.
    const options = when(!/syntax-error|E0001/.test(text), '--enable=syntax-error,bad-plugin-value');
    const copy = withoutKeys(name, text, WRITING_OPTION);
    if (copy === undefined) return { command: withOptions(command, options) };
    return { command: withOptions(command, [`--rcfile=\${cache}/${name}`, ...options]), scratch: { [name]: copy } };
  },
  reader,
  clues: [
    {
      files: PYTHON_FILE,
      code: /^[CRWEFI]\d{4}$/,
      countsFromZero: true,
      severityOf: (code) => (/^[EF]/.test(code) ? 'error' : /^[CRI]/.test(code) ? 'info' : 'warning'),
    },
  ],
  codeTrimming: /(?<=^[A-Z]\d{4}):.*/,
};

function ignoredIn(table: unknown): string[] {
  return isObject(table) ? [...wordsOf(table.ignore), ...Object.values(table).flatMap(ignoredIn)] : [];
}

function findingOf(entry: Fields): RawFinding {
  const [type, symbol] = [textOf(entry.type), textOf(entry.symbol)];
  return {
    message: stringOf(entry.message) ?? '',
    severity: severityOf(type),
    source: 'pylint',
    code: textOf(entry['message-id'] ?? entry.messageId),
    helpUrl: type && symbol && `${MESSAGE_PAGES}/${type === 'info' ? 'information' : type}/${symbol}.html`,
    place: placeAt(textOf(entry.path), integerOf(entry.line), columnsOf(entry)),
  };
}

function columnsOf({ symbol, column, endLine, endColumn }: Fields): Partial<LineColumnSpan> {
  // A syntax error has the column from Python's own exception.
  if (symbol === 'syntax-error') return { unit: 'codePoints', column: integerOf(column) };
  // Checks of whole lines say column 0.
  if (column === 0 && integerOf(endColumn) === undefined) return {};
  return { unit: 'bytes', column: fromZero(column), endLine: integerOf(endLine), endColumn: fromZero(endColumn) };
}
