// What the readers of several tools have in common.
import { isObject } from '../../../unknownValues';
import { fieldsOf, integerOf, type Fields } from './jsonFields';
import { placeAt, type ColumnUnit, type LineColumnSpan, type RawPath, type RawPlace } from './rawReport';

/** Whether a value is a list of objects that all fit. False for an empty list, which could be any tool's. */
export function isListOf(value: unknown, fits: (entry: Fields) => boolean): boolean {
  return Array.isArray(value) && value.length > 0 && value.every((entry) => isObject(entry) && fits(entry));
}

export function hasKeys(fields: Fields, ...keys: string[]): boolean {
  return keys.every((key) => key in fields);
}

/** For tools that count from 0. A negative number means that they do not know. */
export function fromZero(value: unknown): number | undefined {
  const number = integerOf(value);
  return number === undefined || number < 0 ? undefined : number + 1;
}

/** The place of `{ line, column, endLine, endColumn }`. */
export function placeOfFields(path: string | RawPath | undefined, fields: Fields, unit: ColumnUnit): RawPlace {
  const [line, column, endLine, endColumn] = [fields.line, fields.column, fields.endLine, fields.endColumn].map(
    integerOf,
  );
  return placeAt(path, line, { unit, column, endLine, endColumn });
}

/** The place of `{ start: { line, column }, end: { line, column } }`. */
export function placeOfRange(
  path: string | undefined,
  range: unknown,
  counting: Pick<LineColumnSpan, 'unit' | 'countsMark'>,
): RawPlace {
  const { start, end } = fieldsOf(range);
  return placeAt(path, integerOf(fieldsOf(start).line), {
    ...counting,
    column: integerOf(fieldsOf(start).column),
    endLine: integerOf(fieldsOf(end).line),
    endColumn: integerOf(fieldsOf(end).column),
  });
}

export function fixLabel(code: string | undefined): string {
  return code ? `Fix this ${code} problem` : 'Fix this problem';
}

/** The prefix keeps Fix All from taking an unsafe fix for the safe one of the same name. */
export function unsafeLabel(label: string): string {
  return `Unsafe fix: ${label}`;
}

export function joinLines(...lines: (string | undefined)[]): string {
  return lines.filter(Boolean).join('\n');
}
