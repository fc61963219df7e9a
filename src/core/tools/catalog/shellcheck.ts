import { fieldsOf, integerOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/fields';
import {
  placeAt,
  type ColumnUnit,
  type Reader,
  type WrittenFinding,
  type WrittenPlace,
} from '../reading/writtenReport';
import { fixLabel, hasKeys, isListOf } from '../formats/shapes';

const severityOf = severities({ error: ['error'], info: ['info', 'style'] });

/** `json1` wraps the list and counts a tab as one. The older `json` expands tabs. */
export const shellcheck: Reader<unknown> = {
  format: 'ShellCheck JSON',
  recognises(document) {
    const { comments, ...rest } = fieldsOf(document);
    if (Array.isArray(comments) && comments.length === 0) return Object.keys(rest).length === 0;
    return isListOf(
      comments ?? document,
      (entry) => typeof entry.code === 'number' && hasKeys(entry, 'file', 'line', 'column', 'level', 'message'),
    );
  },
  read(document) {
    const unit = Array.isArray(document) ? 'tabs' : 'codePoints';
    return { findings: objectsOf(fieldsOf(document).comments ?? document).map((entry) => findingOf(entry, unit)) };
  },
};

function findingOf(entry: Fields, unit: ColumnUnit): WrittenFinding {
  const code = `SC${integerOf(entry.code) ?? ''}`;
  const placeOf = ({ line, column, endLine, endColumn }: Fields): WrittenPlace =>
    placeAt(textOf(entry.file), integerOf(line), {
      unit,
      column: integerOf(column),
      endLine: integerOf(endLine),
      endColumn: integerOf(endColumn),
    });
  const edits = objectsOf(fieldsOf(entry.fix).replacements).map((edit) => ({
    ...placeOf(edit),
    text: stringOf(edit.replacement),
  }));
  return {
    message: stringOf(entry.message) ?? '',
    severity: severityOf(entry.level),
    source: 'shellcheck',
    code,
    helpUrl: `https://www.shellcheck.net/wiki/${code}`,
    place: placeOf(entry),
    fixes: edits.length > 0 ? [{ label: fixLabel(code), edits }] : [],
  };
}
