import { isObject } from '../../unknowns';
import { fieldsOf, integerOf, objectsOf, stringOf, textOf, type Fields } from '../reading/fields';
import { placeAt, type WrittenNote, type WrittenPlace } from '../reading/writtenReport';

/** The standard library, a dependency, or text with no file, such as `<command-line>`. */
const FOREIGN = /^<|^[\\/]rustc[\\/]|[\\/](?:rustlib[\\/]src|registry[\\/]src|git[\\/]checkouts)[\\/]/;

function isForeign({ file_name }: Fields): boolean {
  return FOREIGN.test(stringOf(file_name) ?? '');
}

/** For a span inside another crate's macro, the place where the project calls that. */
export function ownSpanOf(span: Fields): Fields {
  for (let step: unknown = span; isObject(step); step = fieldsOf(step.expansion).span) {
    if (!isForeign(step)) return step;
  }
  return span;
}

export function placeOfSpan(span: Fields): WrittenPlace {
  const place = placeAt(textOf(span.file_name), integerOf(span.line_start), {
    unit: 'codePoints',
    column: integerOf(span.column_start),
    endLine: integerOf(span.line_end),
    endColumn: integerOf(span.column_end),
  });
  const lines = objectsOf(span.text).map(({ text }) => stringOf(text) ?? '');
  return place.span && lines.length > 0 ? { ...place, quotes: [{ span: place.span, text: lines.join('\n') }] } : place;
}

/** A library's file is only named, or the project's own `src/lib.rs` could be taken for it. */
export function noteAt(span: Fields, message: string): WrittenNote {
  const own = ownSpanOf(span);
  const place = placeOfSpan(own);
  if (!isForeign(own)) return { ...place, message };
  return { message: [`${place.file?.written}:${place.line}`, message].filter(Boolean).join(': ') };
}
