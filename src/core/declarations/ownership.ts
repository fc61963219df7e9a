// Maps and games have files named markers.json too. Only its keys can tell whose a file is.
import { createScanner, parse } from 'jsonc-parser';
import { isObject } from '../unknowns';
import { declarationsSchema } from './schema';
import { validateDeclarations } from './validation';

/** Any format may have these. */
const NEUTRAL_KEYS = ['$schema', 'version'];
/** Ours, but as likely in a list of places. */
const COMMON_KEYS = ['categories', 'fields', 'views', 'filters', 'annotations', 'reports', 'tasks'];
const ownKeys = (): string[] => Object.keys(declarationsSchema.shape).filter((key) => !NEUTRAL_KEYS.includes(key));
const tellingKeys = (): string[] => ownKeys().filter((key) => !COMMON_KEYS.includes(key));

/** Enough of a file that is too large to read whole to tell whose it is. */
export const HEAD_BYTES = 64 * 1024;

/**
 * Whether a markers.json is someone else's. An empty, broken or misspelt one is ours, and has mistakes. The text may be
 * just the start of the file.
 */
export function isForeignConfig(text: string): boolean {
  const keys = topKeysOf(text);
  if (!keys) return true;
  if (tellingKeys().some((key) => keys.has(key))) return false;
  const ours = ownKeys();
  const strange = [...keys].filter(([key]) => !isLike(key, [...ours, ...NEUTRAL_KEYS]));
  if (strange.length === 0) return false;
  const hasOurs = [...keys.keys()].some((key) => isLike(key, ours));
  return !hasOurs || (strange.some(([, holdsData]) => holdsData) && !declaresSomething(text));
}

/** The same test in JSON Schema, as far as that goes. It names no `properties`, which would be offered as completions. */
export function ownershipSchema(): Record<string, unknown> {
  const onlyOurKeys = { patternProperties: { [`^(${ownKeys().join('|')}|version|\\$schema)$`]: {} } };
  return {
    type: 'object',
    anyOf: [
      ...tellingKeys().map((key) => ({ required: [key] })),
      { ...onlyOurKeys, additionalProperties: false },
      {
        ...onlyOurKeys,
        anyOf: COMMON_KEYS.map((key) => ({ required: [key] })),
        additionalProperties: { not: { type: ['array', 'object'] } },
      },
    ],
  };
}

/** The keys at the top, and whether each holds a list or an object. Nothing if the top is a list or a plain value. */
function topKeysOf(text: string): Map<string, boolean> | undefined {
  const scanner = createScanner(text, true);
  const keys = new Map<string, boolean>();
  let [depth, word, before] = [0, '', ''];
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const token = text.charAt(scanner.getTokenOffset());
    const opens = token === '{' || token === '[';
    // A key with no value is still being typed.
    if (before === ':' && depth <= 1 && token !== '}' && token !== ',') keys.set(word, opens);
    else if (token === '[' && depth === 0 && keys.size === 0) return undefined;
    if (opens) depth++;
    else if (token === '}' || token === ']') depth--;
    else if (token !== ':') word = scanner.getTokenValue().replaceAll("'", '');
    before = token;
  }
  return keys.size === 0 && /^(?:null|true|false|-?[\d.]+|"[^"]*")$/.test(text.trim()) ? undefined : keys;
}

/** Equal to one of the names but for letter case and one slip, such as two letters swapped, or a word's start. */
function isLike(key: string, names: readonly string[]): boolean {
  const a = key.toLowerCase();
  return names.some((name) => {
    const b = name.toLowerCase();
    if (name === b && a.length > 2 && b.startsWith(a)) return true;
    let at = 0;
    while (at < b.length && a[at] === b[at]) at++;
    const agree = (inA: number, inB: number): boolean => a.slice(at + inA) === b.slice(at + inB);
    return agree(1, 1) || agree(1, 0) || agree(0, 1) || (a[at] === b[at + 1] && a[at + 1] === b[at] && agree(2, 2));
  });
}

/** Whether one of the common keys holds something, and all of that is sound. */
function declaresSomething(text: string): boolean {
  try {
    const top: unknown = parse(text);
    return COMMON_KEYS.some((key) => {
      const value = isObject(top) ? top[key] : undefined;
      return Object.keys(value ?? {}).length > 0 && validateDeclarations({ [key]: value }).mistakes.length === 0;
    });
  } catch {
    // It is nested too deeply.
    return false;
  }
}
