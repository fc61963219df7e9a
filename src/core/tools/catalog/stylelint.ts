import { fieldsOf, integerOf, itemsOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/fields';
import { placeAt, type Reader, type WrittenFinding, type WrittenFix } from '../reading/writtenReport';
import { fixLabel, isListOf } from '../formats/shapes';

const severityOf = severities({ error: ['error'] });

/** Plug-ins' rules have a slash, and Stylelint's remarks on comments begin with dashes. */
const OWN_RULE = /^[a-z][a-z-]*$/;

export const stylelint: Reader<unknown> = {
  format: 'Stylelint JSON',
  recognises: (document) =>
    isListOf(document, ({ warnings, invalidOptionWarnings }) => [warnings, invalidOptionWarnings].every(Array.isArray)),
  read(document) {
    const results = objectsOf(document);
    // A rule with an invalid option has not run. Each file's result says so again.
    const invalid = results.flatMap(({ invalidOptionWarnings }) => objectsOf(invalidOptionWarnings));
    return {
      findings: results.flatMap(({ source, warnings, parseErrors }) =>
        [
          ...objectsOf(parseErrors).map((error) => ({ ...error, severity: 'error', rule: 'parseError' })),
          ...objectsOf(warnings),
        ].map((warning) => findingOf(warning, textOf(source))),
      ),
      failures: [...new Set(invalid.flatMap(({ text }) => textOf(text) ?? []))],
    };
  },
};

function findingOf(warning: Fields, path: string | undefined): WrittenFinding {
  const code = textOf(warning.rule);
  const message = stringOf(warning.text) ?? '';
  const isDocumented = code !== undefined && OWN_RULE.test(code) && !message.startsWith('Unknown rule ');
  return {
    message,
    severity: severityOf(warning.severity),
    source: 'stylelint',
    code,
    helpUrl: textOf(warning.url) ?? (isDocumented ? `https://stylelint.io/user-guide/rules/${code}` : undefined),
    place: placeAt(path, integerOf(warning.line), {
      column: integerOf(warning.column),
      endLine: integerOf(warning.endLine),
      endColumn: integerOf(warning.endColumn),
    }),
    fixes: fixOf(fieldsOf(warning.fix), path, code),
  };
}

function fixOf({ range, text }: Fields, path: string | undefined, code: string | undefined): WrittenFix[] {
  const [start, end] = itemsOf(range).map(integerOf);
  if (path === undefined || start === undefined || end === undefined) return [];
  const edit = { file: { written: path }, span: { unit: 'utf16', start, end }, text: stringOf(text) } as const;
  return [{ label: fixLabel(code), edits: [edit] }];
}
