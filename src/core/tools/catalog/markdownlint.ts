import { isObject } from '../../unknowns';
import { integerOf, itemsOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/fields';
import { placeAt, type Reader, type WrittenFinding, type WrittenFix } from '../reading/writtenReport';
import { fixLabel, hasKeys, isListOf } from '../formats/shapes';

const severityOf = severities({ error: ['error'] });

/** markdownlint-cli and markdownlint-cli2 write the same. */
export const markdownlint: Reader<unknown> = {
  format: 'markdownlint JSON',
  recognises: (document) => isListOf(document, (entry) => hasKeys(entry, 'fileName', 'lineNumber', 'ruleNames')),
  read: (document) => ({ findings: objectsOf(document).map(findingOf) }),
};

function findingOf(entry: Fields): WrittenFinding {
  const names = itemsOf(entry.ruleNames).flatMap((name) => textOf(name) ?? []);
  const path = textOf(entry.fileName);
  const line = integerOf(entry.lineNumber);
  const [column, length = 0] = itemsOf(entry.errorRange).map(integerOf);
  const detail = textOf(entry.errorDetail);
  return {
    // In the words of its extension, so that one baseline serves both.
    message: `${names.join('/')}: ${stringOf(entry.ruleDescription) ?? ''}${detail ? ` [${detail}]` : ''}`,
    severity: severityOf(entry.severity ?? 'error'),
    source: 'markdownlint',
    code: names[0],
    helpUrl: textOf(entry.ruleInformation),
    place: placeAt(path, line, { column, endColumn: column && column + length }),
    fixes: isObject(entry.fixInfo) ? [{ label: fixLabel(names[0]), edits: [editOf(entry.fixInfo, path, line)] }] : [],
  };
}

function editOf(fix: Fields, path: string | undefined, ownLine: number | undefined): WrittenFix['edits'][number] {
  const line = integerOf(fix.lineNumber) ?? ownLine ?? 0;
  const count = integerOf(fix.deleteCount) ?? 0;
  if (count < 0) return { ...placeAt(path, line, { column: 1, endLine: line + 1, endColumn: 1 }), text: '' };
  const column = Math.max(integerOf(fix.editColumn) ?? 1, 1);
  return { ...placeAt(path, line, { column, endColumn: column + count }), text: stringOf(fix.insertText) ?? '' };
}
