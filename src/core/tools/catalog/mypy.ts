import { fieldsOf, integerOf, severities, stringOf, textOf } from '../reading/fields';
import { placeAt, type Reader } from '../reading/writtenReport';
import { fromZero, hasKeys, joinLines } from '../formats/shapes';

const severityOf = severities({ error: ['error'], info: ['note'] });

/** One line of `--output json`. Lines count from 1 and columns from 0, and only newer versions give the end. */
export const mypy: Reader<unknown> = {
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
