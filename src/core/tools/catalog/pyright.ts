import { fieldsOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/fields';
import { placeAt, type Reader, type WrittenFinding } from '../reading/writtenReport';
import { fromZero } from '../formats/shapes';

const severityOf = severities({ error: ['error'], info: ['information'], hint: ['hint'] });

const RULE_PAGES = {
  pyright: 'https://github.com/microsoft/pyright/blob/main/docs/configuration.md',
  basedpyright: 'https://docs.basedpyright.com/latest/configuration/config-files/',
};

export const pyright: Reader<unknown> = {
  format: 'Pyright JSON',
  recognises: (document) => Array.isArray(fieldsOf(document).generalDiagnostics),
  read(document) {
    const { version, generalDiagnostics } = fieldsOf(document);
    // Only the version tells them apart: Pyright's are all 1.1.
    const source = /^1\.1\./.test(textOf(version) ?? '1.1.') ? 'pyright' : 'basedpyright';
    return { findings: objectsOf(generalDiagnostics).map((entry) => findingOf(entry, source)) };
  },
};

function findingOf({ file, severity, message, range, rule }: Fields, source: keyof typeof RULE_PAGES): WrittenFinding {
  const [start, end] = [fieldsOf(fieldsOf(range).start), fieldsOf(fieldsOf(range).end)];
  const code = textOf(rule);
  return {
    message: stringOf(message) ?? '',
    severity: severityOf(severity),
    source,
    code,
    helpUrl: code && `${RULE_PAGES[source]}#${code}`,
    place: placeAt(textOf(file), fromZero(start.line), {
      column: fromZero(start.character),
      endLine: fromZero(end.line),
      endColumn: fromZero(end.character),
    }),
  };
}
