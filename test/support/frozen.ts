// For the tests of test/fixtures/frozen.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Where the project of `v2` lay, as far as its stored files say. */
export const FROZEN_PATH = '/home/dev/workspace';
export const FROZEN_URI = `file://${FROZEN_PATH}`;

/** `value` without the keys that `shape` lacks. */
export function within(shape, value) {
  if (typeof shape !== 'object' || typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item, index) => within(shape[index], item));
  return Object.fromEntries(Object.keys(shape).map((key) => [key, within(shape[key], value[key])]));
}

export function namesGone(frozen: Record<string, string[]>, today: Record<string, string[]>): string[] {
  return Object.entries(frozen).flatMap(([kind, names]) =>
    names.filter((name) => !today[kind].includes(name)).map((name) => `${kind}: ${name}`),
  );
}

/** A test cannot reach another extension's `workspaceState`, so this only guards against a key being renamed. */
export function keysGone(keys: string[]): string[] {
  const files = readdirSync('src/editor', { recursive: true }).filter((name) => name.endsWith('.ts'));
  const source = files.map((name) => readFileSync(join('src/editor', name), 'utf8')).join();
  return keys.filter((key) => !source.includes(key));
}

/** Such as `3:2-3:46`, counted from 0. */
export function spanOf(range): string {
  if (!range) return 'whole';
  const { start, end } = range;
  return start
    ? `${start.line}:${start.character}-${end.line}:${end.character}`
    : `${range.startLine}:${range.startColumn}-${range.endLine}:${range.endColumn}`;
}
