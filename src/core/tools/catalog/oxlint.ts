import { fieldsOf, integerOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/fields';
import { placeAt, type Reader, type WrittenFinding, type WrittenPlace } from '../reading/writtenReport';
import { hasKeys, isListOf, joinLines } from '../formats/shapes';

const severityOf = severities({ error: ['error'], info: ['advice'] });

/** Versions before 1 print the list alone. */
export const oxlint: Reader<unknown> = {
  format: 'oxlint JSON',
  recognises: (document) =>
    hasKeys(fieldsOf(document), 'diagnostics', 'number_of_files') ||
    isListOf(document, (entry) => hasKeys(entry, 'message', 'severity', 'filename', 'labels')),
  read: (document) => ({ findings: objectsOf(fieldsOf(document).diagnostics ?? document).map(findingOf) }),
};

function findingOf({ message, help, severity, code, url, filename, labels }: Fields): WrittenFinding {
  const path = textOf(filename);
  // It does not say which label is the main one.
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

function placeOf(path: string | undefined, { span }: Fields): WrittenPlace {
  const { line, offset, length } = fieldsOf(span);
  const place = placeAt(path, integerOf(line));
  const start = integerOf(offset);
  if (start === undefined) return place;
  return { ...place, span: { unit: 'bytes', start, end: start + (integerOf(length) ?? 0) } };
}
