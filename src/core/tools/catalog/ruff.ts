import { listOf } from '../../collections';
import { fieldsOf, integerOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/fields';
import {
  placeAt,
  type Reader,
  type WrittenFinding,
  type WrittenFix,
  type WrittenPlace,
} from '../reading/writtenReport';
import { fixLabel, hasKeys, isListOf, unsafe } from '../formats/shapes';

const severityOf = severities({ error: ['error', 'fatal'], info: ['info'] });

/** `json` is a list, and each line of `json-lines` one of its entries. */
export const ruff: Reader<unknown> = {
  format: 'Ruff JSON',
  recognises: (document) =>
    isListOf(listOf(document), (entry) => hasKeys(entry, 'filename', 'message', 'location', 'end_location', 'fix')),
  read: (document) => ({ findings: objectsOf(listOf(document)).map(findingOf) }),
};

function findingOf(entry: Fields): WrittenFinding {
  const path = textOf(entry.filename);
  const code = textOf(entry.code);
  const message = stringOf(entry.message) ?? '';
  const finding = { severity: severityOf(entry.severity ?? 'error'), source: 'ruff', code, helpUrl: textOf(entry.url) };
  const place = placeOf(path, entry);
  const cell = integerOf(entry.cell);
  if (cell === undefined) return { ...finding, message, place, fixes: fixOf(fieldsOf(entry.fix), path, code) };
  // A fix's rows are those of the cell too, and would damage the notebook's file.
  return { ...finding, message, place: { ...place, cell } };
}

/** A fix that is only for display is not meant to be applied. */
function fixOf({ applicability, message, edits }: Fields, path: string | undefined, code?: string): WrittenFix[] {
  const safety = textOf(applicability)?.toLowerCase() ?? '';
  const isSafe = safety === 'safe' || safety === 'automatic';
  if (!isSafe && !['unsafe', 'suggested', 'unspecified'].includes(safety)) return [];
  const label = textOf(message) ?? fixLabel(code);
  return [
    {
      label: isSafe ? label : unsafe(label),
      edits: objectsOf(edits).map((edit) => ({ ...placeOf(path, edit), text: stringOf(edit.content) ?? '' })),
    },
  ];
}

function placeOf(path: string | undefined, { location, end_location }: Fields): WrittenPlace {
  const [start, end] = [fieldsOf(location), fieldsOf(end_location)];
  return placeAt(path, integerOf(start.row), {
    unit: 'codePoints',
    column: integerOf(start.column),
    endLine: integerOf(end.row),
    endColumn: integerOf(end.column),
  });
}
