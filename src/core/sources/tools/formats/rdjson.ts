import { toolWithSource } from '../catalog';
import { fieldsOf, integerOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/jsonFields';
import type { LineColumnSpan, RawFinding, RawFix, Reader } from '../reading/rawReport';
import { isListOf, placeOfRange } from '../reading/readerShorthands';

type Counting = Pick<LineColumnSpan, 'unit' | 'countsMark'>;

const severityOf = severities({ error: ['error', '1'], info: ['info', '3'] });

/** Reviewdog's format: a whole result, or one line of rdjsonl. */
export const rdjson: Reader<unknown> = {
  format: 'rdjson',
  recognises(document) {
    const { diagnostics, ...rest } = fieldsOf(document);
    if (!Array.isArray(diagnostics)) return isDiagnostic(rest) && 'location' in rest;
    if (!hasOnly(rest, 'source', 'severity', '$schema')) return false;
    if (textOf(fieldsOf(rest.source).name)) return diagnostics.length === 0 || isListOf(diagnostics, isDiagnostic);
    return diagnostics.length === 0 || isListOf(diagnostics, (entry) => isDiagnostic(entry) && isTyped(entry));
  },
  read(document) {
    const result = fieldsOf(document);
    const entries = Array.isArray(result.diagnostics) ? objectsOf(result.diagnostics) : [result];
    return { findings: entries.map((entry) => findingOf(entry, result)) };
  },
};

function hasOnly(fields: Fields, ...keys: string[]): boolean {
  return Object.keys(fields).every((key) => keys.includes(key));
}

function isDiagnostic({ message, location }: Fields): boolean {
  const place = fieldsOf(location);
  return typeof message === 'string' && (!location || ('path' in place && hasOnly(place, 'path', 'range')));
}

/** Many formats have a list of diagnostics with messages, but not with a place or a code in this form. */
function isTyped({ location, code }: Fields): boolean {
  return Boolean(location) || 'value' in fieldsOf(code);
}

function findingOf(entry: Fields, result: Fields): RawFinding {
  const name = textOf(fieldsOf(entry.source).name) ?? textOf(fieldsOf(result.source).name) ?? 'rdjson';
  // The format specifies bytes, but tools that write it natively keep their own column unit.
  const tool = toolWithSource(name);
  const own = tool?.rdjson;
  const source = (own && tool.declaration.source) ?? name;
  const counting: Counting = { unit: (own && tool.declaration.columns) ?? 'bytes', countsMark: own?.countsMark };
  const code = textOf(fieldsOf(entry.code).value);
  const location = fieldsOf(entry.location);
  const path = textOf(location.path);
  const suggestions = objectsOf(entry.suggestions);
  const isSpoilt = suggestions.some(({ text }) => own?.isNoCode?.(stringOf(text) ?? '', entry));
  const message = stringOf(entry.message) ?? '';
  return {
    message,
    ...(own?.formerSource !== undefined && { formerly: { source: own.formerSource, code, message } }),
    severity: severityOf(entry.severity ?? result.severity),
    source,
    code,
    helpUrl: textOf(fieldsOf(entry.code).url),
    place: placeOfRange(path, location.range, counting),
    related: objectsOf(entry.related_locations ?? entry.relatedLocations).map((note) => ({
      ...placeOfRange(textOf(fieldsOf(note.location).path), fieldsOf(note.location).range, counting),
      message: stringOf(note.message) ?? '',
    })),
    fixes: isSpoilt ? [] : fixesOf(suggestions, path, code, counting),
  };
}

/** Suggestions for separate places are the parts of one fix. Overlapping ones are alternatives. */
function fixesOf(
  suggestions: readonly Fields[],
  path: string | undefined,
  code: string | undefined,
  counting: Counting,
): RawFix[] {
  if (path === undefined) return [];
  const edits = suggestions.map(({ range, text }) => ({
    file: { written: path },
    span: replacedBy(fieldsOf(range), counting),
    text: stringOf(text) ?? '',
  }));
  const spans = edits.map(({ span }) => span).sort((a, b) => a.line - b.line || a.column - b.column);
  const areAlternatives = spans.some((span, index) => {
    const next = spans[index + 1];
    if (!next) return false;
    return (
      (span.endLine - next.line || span.endColumn - next.column) > 0 ||
      (span.line === next.line && span.column === next.column && span.endColumn === next.endColumn)
    );
  });
  const groups = areAlternatives ? edits.map((edit) => [edit]) : edits.length > 0 ? [edits] : [];
  // The format does not say which suggestions are safe.
  const label = code ? `Apply the suggestion for ${code}` : 'Apply the suggestion';
  return groups.map((group) => ({ label, edits: group }));
}

/** With no column, whole lines are replaced. With no end, the text is inserted. */
function replacedBy(
  { start, end }: Fields,
  counting: Counting,
): LineColumnSpan & Readonly<Record<'column' | 'endLine' | 'endColumn', number>> {
  const [from, to] = [fieldsOf(start), fieldsOf(end ?? start)];
  const line = integerOf(from.line) ?? 0;
  const [column, endColumn] = [integerOf(from.column) ?? 0, integerOf(to.column) ?? 0];
  return {
    ...counting,
    line,
    column: column || 1,
    endLine: integerOf(to.line) ?? line,
    endColumn: endColumn || Infinity,
  };
}
