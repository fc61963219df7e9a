import type { Severity } from '../../../model/markers/marker';
import { isObject } from '../../../unknownValues';

// Reads untyped JSON. Tools deviate from their formats, so a field of the wrong type counts as absent.

export type Fields = Readonly<Record<string, unknown>>;

export function fieldsOf(value: unknown): Fields {
  return isObject(value) ? value : {};
}

export function itemsOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function objectsOf(value: unknown): Fields[] {
  return itemsOf(value).filter(isObject);
}

export function stringOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** A string that is not blank. */
export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value.trim() !== '' ? value : undefined;
}

export function integerOf(value: unknown): number | undefined {
  const number = typeof value === 'string' && /^-?\d+$/.test(value.trim()) ? Number(value) : value;
  return typeof number === 'number' && Number.isSafeInteger(number) ? number : undefined;
}

/** Reads a format's words for severity, in any letter case. Any other word means a warning. */
export function severities(words: Partial<Record<Severity, readonly string[]>>): (word: unknown) => Severity {
  const byWord = new Map(
    Object.entries(words).flatMap(([severity, list]) => list.map((word) => [word, severity as Severity] as const)),
  );
  return (word) =>
    byWord.get(typeof word === 'number' ? String(word) : (textOf(word)?.toLowerCase() ?? '')) ?? 'warning';
}
