// Maps and games have files named markers.json too. Only a file's keys tell which program it belongs to.
import { createScanner, parse } from 'jsonc-parser';
import { isObject } from '../unknownValues';
import { declarationsSchema } from './schema';
import { validateDeclarations } from './validation';

/** Keys that any format may have. */
const NEUTRAL_KEYS = ['$schema', 'version'];
/** Our keys that a map's file is just as likely to have. */
const COMMON_KEYS = ['categories', 'fields', 'views', 'filters', 'annotations', 'reports', 'tasks'];
const OWN_KEYS = Object.keys(declarationsSchema.shape).filter((key) => !NEUTRAL_KEYS.includes(key));
const DISTINCTIVE_KEYS = OWN_KEYS.filter((key) => !COMMON_KEYS.includes(key));

/** How much to read of an oversized file to tell whether it is ours. */
export const HEAD_BYTES = 64 * 1024;

/**
 * Whether a markers.json is another program's. An empty, broken or misspelt file counts as ours. The text may be
 * just the start of the file.
 */
export function isForeignConfig(text: string): boolean {
  const keys = topKeysOf(text);
  if (!keys) return true;
  if (DISTINCTIVE_KEYS.some((key) => keys.has(key))) return false;
  const strange = [...keys].filter(([key]) => !isLike(key, [...OWN_KEYS, ...NEUTRAL_KEYS]));
  if (strange.length === 0) return false;
  const hasOurs = [...keys.keys()].some((key) => isLike(key, OWN_KEYS));
  return !hasOurs || (strange.some(([, holdsData]) => holdsData) && !declaresSomething(text));
}

/** Approximates `isForeignConfig` in JSON Schema. Avoids `properties`, which VS Code would offer as completions. */
export function ownershipSchema(): Record<string, unknown> {
  const onlyOurKeys = { patternProperties: { [`^(${OWN_KEYS.join('|')}|version|\\$schema)$`]: {} } };
  return {
    type: 'object',
    anyOf: [
      ...DISTINCTIVE_KEYS.map((key) => ({ required: [key] })),
      { ...onlyOurKeys, additionalProperties: false },
      {
        ...onlyOurKeys,
        anyOf: COMMON_KEYS.map((key) => ({ required: [key] })),
        additionalProperties: { not: { type: ['array', 'object'] } },
      },
    ],
  };
}

/** The top-level keys, and whether each holds a list or an object. Undefined if the root is a list or a plain value. */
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

/** Whether the key is one of the names, ignoring case and one typo, or is the start of a lower-case name. */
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

/** Whether one of the common keys has a value that is valid and not empty. */
function declaresSomething(text: string): boolean {
  try {
    const top: unknown = parse(text);
    return COMMON_KEYS.some((key) => {
      const value = isObject(top) ? top[key] : undefined;
      return Object.keys(value ?? {}).length > 0 && validateDeclarations({ [key]: value }).mistakes.length === 0;
    });
  } catch {
    // The JSON is nested too deeply.
    return false;
  }
}
