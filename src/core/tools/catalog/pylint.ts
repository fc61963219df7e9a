import { fieldsOf, integerOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/fields';
import { placeAt, type LineSpan, type Reader, type WrittenFinding } from '../reading/writtenReport';
import { fromZero, hasKeys, isListOf } from '../formats/shapes';

const severityOf = severities({ error: ['error', 'fatal'], info: ['convention', 'refactor', 'info'] });

const MESSAGE_PAGES = 'https://pylint.readthedocs.io/en/stable/user_guide/messages';

/** `json` is a list, and `json2` wraps one. */
export const pylint: Reader<unknown> = {
  format: 'Pylint JSON',
  recognises(document) {
    const { messages, statistics } = fieldsOf(document);
    if (Array.isArray(messages)) return 'messageTypeCount' in fieldsOf(statistics);
    return isListOf(document, (entry) => hasKeys(entry, 'message-id', 'symbol', 'path'));
  },
  read: (document) => ({ findings: objectsOf(fieldsOf(document).messages ?? document).map(findingOf) }),
};

function findingOf(entry: Fields): WrittenFinding {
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

function columnsOf({ symbol, column, endLine, endColumn }: Fields): Partial<LineSpan> {
  // This one passes on the column of Python's own error.
  if (symbol === 'syntax-error') return { unit: 'codePoints', column: integerOf(column) };
  // Checks of whole lines say column 0.
  if (column === 0 && integerOf(endColumn) === undefined) return {};
  return { unit: 'bytes', column: fromZero(column), endLine: integerOf(endLine), endColumn: fromZero(endColumn) };
}
