import { fieldsOf, integerOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/jsonFields';
import { placeAt, type RawFinding, type RawPlace, type Reader } from '../reading/rawReport';

const severityOf = severities({ error: ['blocker', 'critical'], info: ['info'] });

export const codeQuality: Reader<unknown> = {
  format: 'Code Quality JSON',
  recognises: (document) =>
    objectsOf(document).some(
      (entry) =>
        entry.type === 'measurement' ||
        ('description' in entry &&
          ('check_name' in entry || 'fingerprint' in entry || 'path' in fieldsOf(entry.location))),
    ),
  read: (document) => ({
    findings: objectsOf(document)
      .filter(({ type }) => (textOf(type) ?? 'issue').toLowerCase() === 'issue')
      .map(findingOf),
  }),
};

function findingOf(issue: Fields): RawFinding {
  return {
    message: stringOf(issue.description) ?? '',
    severity: severityOf(issue.severity),
    source: textOf(issue.engine_name) ?? 'codequality',
    code: textOf(issue.check_name),
    place: placeOf(fieldsOf(issue.location)),
    related: [...objectsOf(issue.other_locations), ...objectsOf(fieldsOf(issue.trace).locations)].map((location) => ({
      ...placeOf(location),
      message: '',
    })),
  };
}

function placeOf({ path, lines, positions }: Fields): RawPlace {
  const file = textOf(path);
  const begin = fieldsOf(fieldsOf(positions).begin);
  const end = fieldsOf(fieldsOf(positions).end);
  const line = integerOf(fieldsOf(lines).begin) ?? integerOf(begin.line);
  const start = integerOf(begin.offset);
  if (line === undefined && start !== undefined) {
    return { ...placeAt(file, line), span: { unit: 'codePoints', start, end: integerOf(end.offset) } };
  }
  return placeAt(file, line, {
    // The format does not specify the unit. Tools for JavaScript count UTF-16 units.
    unit: /\.([cm]?[jt]sx?|vue|svelte)$/.test(file ?? '') ? 'utf16' : 'codePoints',
    column: integerOf(begin.column),
    endLine: integerOf(end.line) ?? integerOf(fieldsOf(lines).end),
    endColumn: integerOf(end.column),
  });
}
