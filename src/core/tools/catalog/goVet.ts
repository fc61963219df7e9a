import { isObject } from '../../unknowns';
import { fieldsOf, integerOf, objectsOf, stringOf, textOf, type Fields } from '../reading/fields';
import {
  placeAt,
  type Reader,
  type WrittenFinding,
  type WrittenFix,
  type WrittenPlace,
} from '../reading/writtenReport';
import { fixLabel, hasKeys, isListOf } from '../formats/shapes';

/** The analysers whose package has another name. */
const PACKAGES = new Map([
  ['composites', 'composite'],
  ['copylocks', 'copylock'],
]);

/** By package and then by analyser, its findings or its error. */
export const goVet: Reader<unknown> = {
  format: 'go vet JSON',
  recognises: (document) =>
    isListOf(Object.values(fieldsOf(document)), (analysers) => {
      const results = Object.values(analysers);
      return results.length > 0 && results.every(isResult);
    }),
  read(document) {
    const results = Object.values(fieldsOf(document)).flatMap((analysers) => Object.entries(fieldsOf(analysers)));
    return {
      findings: results.flatMap(([analyser, result]) => objectsOf(result).map((entry) => findingOf(entry, analyser))),
      failures: results.flatMap(([analyser, result]) =>
        isObject(result) ? [`${analyser}: ${stringOf(result.error) ?? ''}`] : [],
      ),
    };
  },
};

function isResult(result: unknown): boolean {
  if (isObject(result)) return typeof result.error === 'string' && Object.keys(result).length === 1;
  return isListOf(result, (entry) => hasKeys(entry, 'posn', 'message'));
}

function findingOf(entry: Fields, code: string): WrittenFinding {
  const message = stringOf(entry.message) ?? '';
  return {
    message,
    severity: 'warning',
    source: 'go vet',
    code,
    helpUrl: `https://pkg.go.dev/golang.org/x/tools/go/analysis/passes/${PACKAGES.get(code) ?? code}`,
    place: placeOf(entry),
    related: objectsOf(entry.related).map((note) => ({ ...placeOf(note), message: stringOf(note.message) ?? '' })),
    fixes: objectsOf(entry.suggested_fixes).map((fix) => fixOf(fix, code)),
    // A package is checked again with its tests.
    identity: JSON.stringify([entry.posn, code, message]),
  };
}

function fixOf({ message, edits }: Fields, code: string): WrittenFix {
  return {
    label: textOf(message) ?? fixLabel(code),
    edits: objectsOf(edits).map(({ filename, start, end, new: text }) => ({
      ...placeAt(textOf(filename), undefined),
      span: { unit: 'bytes', start: integerOf(start) ?? -1, end: integerOf(end) },
      text: stringOf(text),
    })),
  };
}

function placeOf({ posn, end }: Fields): WrittenPlace {
  const [from, to] = [positionOf(posn), positionOf(end)];
  const hasEnd = end !== posn;
  return placeAt(from.path, from.line, {
    unit: 'bytes',
    countsMark: true,
    column: from.column,
    ...(hasEnd && { endLine: to.line, endColumn: to.column }),
  });
}

/** `path:line:column`, `path:line`, or `-` for nowhere. */
function positionOf(value: unknown): {
  path: string | undefined;
  line: number | undefined;
  column: number | undefined;
} {
  const text = stringOf(value) ?? '-';
  const match = /:(\d{1,9})(?::(\d{1,9}))?$/.exec(text);
  const path = text.slice(0, match?.index);
  return { path: path === '-' ? undefined : path, line: integerOf(match?.[1]), column: integerOf(match?.[2]) };
}
