import { fieldsOf, integerOf, itemsOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/fields';
import { placeAt, type Reader, type WrittenFinding, type WrittenFix, type WrittenPath } from '../reading/writtenReport';

const severityOf = severities({ error: ['2', 'error'] });

export const eslint: Reader<unknown> = {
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
      artifacts: results.flatMap(({ file, text }) => (text === undefined ? [] : [{ file, text }])),
    };
  },
};

function resultsOf(document: unknown): unknown {
  return Array.isArray(document) ? document : fieldsOf(document).results;
}

function findingOf(message: Fields, file: WrittenPath, rules: Fields): WrittenFinding {
  const code = textOf(message.ruleId);
  return {
    message: stringOf(message.message) ?? '',
    severity: severityOf(message.severity),
    source: 'eslint',
    code,
    helpUrl: textOf(fieldsOf(fieldsOf(rules[code ?? '']).docs).url),
    place: placeAt(file, integerOf(message.line), {
      column: integerOf(message.column),
      endLine: integerOf(message.endLine),
      endColumn: integerOf(message.endColumn),
    }),
    fixes: [
      ...fixOf(code ? `Fix this ${code} problem` : 'Fix this problem', message.fix, file),
      ...objectsOf(message.suggestions).flatMap(({ desc, fix }) =>
        fixOf(textOf(desc) ?? 'Apply the suggestion', fix, file),
      ),
    ],
  };
}

function fixOf(label: string, fix: unknown, file: WrittenPath): WrittenFix[] {
  const { range, text } = fieldsOf(fix);
  const [start, end] = itemsOf(range).map(integerOf);
  if (start === undefined || end === undefined) return [];
  return [{ label, edits: [{ file, span: { unit: 'utf16', start, end }, text: stringOf(text) }] }];
}
