import type * as z from 'zod';
import type { JsonPath, Mistake } from './contribution';
import { didYouMean } from './didYouMean';
import { declarationsSchema, type Declarations } from './schema';

type Issue = z.core.$ZodIssue;
type Container = Record<string | number, unknown>;

export interface Validated {
  readonly declarations: Declarations;
  readonly mistakes: readonly Mistake[];
}

/**
 * Keeps the valid parts of a parsed markers.json. An unknown key is ignored. Any other mistake drops the list item
 * (or, outside a list, the key) that holds it.
 */
export function validateDeclarations(input: unknown): Validated {
  const issues = (declarationsSchema.safeParse(input, { reportInput: true }).error?.issues ?? []).flatMap(pinpoint);
  const mistakes = issues.flatMap(describe);
  if (issues.some((issue) => issue.path.length === 0 && issue.code !== 'unrecognized_keys')) {
    return { declarations: {}, mistakes };
  }
  const declarations: unknown = JSON.parse(JSON.stringify(input));
  for (const { path, inKey } of mistakes) {
    const item = path.findIndex((step) => typeof step === 'number');
    // Drop the whole suppression: without its misspelt condition, it would hide far more than was meant.
    const costsOnlyKey = inKey && path[0] !== 'suppressions';
    remove(declarations, costsOnlyKey || item < 0 ? path : path.slice(0, item + 1));
  }
  return { declarations: declarations as Declarations, mistakes };
}

/** Replaces "none of the alternatives fit" with what is wrong in the alternative that the author meant. */
function pinpoint(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const alternatives = issue.errors.map((errors) => errors.flatMap(pinpoint));
  const isRightShape = (errors: Issue[]): boolean =>
    errors.every((error) => error.path.length > 0 || error.code !== 'invalid_type');
  const isDeeper = (errors: Issue[]): boolean => errors.some((error) => error.path.length > 0);
  const meant = alternatives.find(isDeeper) ?? alternatives.find(isRightShape) ?? alternatives[0] ?? [];
  return meant.map((error) => ({ ...error, path: [...issue.path, ...error.path] }));
}

function describe(issue: Issue): Mistake[] {
  const path = issue.path.filter((part) => typeof part !== 'symbol');
  if (issue.code === 'unrecognized_keys') {
    const known = keysAt(declarationsSchema, path);
    return issue.keys.map((key) => ({
      path: [...path, key],
      inKey: true,
      message: `Unknown key "${key}".${didYouMean(key, known)}`,
    }));
  }
  const key = path.findLast((part) => typeof part === 'string');
  if (issue.input === undefined && key !== undefined) return [{ path, message: `The key "${key}" is missing.` }];
  const cause = issue.message.replace(/^Invalid (input|option|string): e/, 'E').replaceAll('"|"', '", "');
  const sentence = /[.?]$/.test(cause) ? cause : `${cause}.`;
  return [{ path, message: key === undefined ? sentence : `Wrong value for "${key}". ${sentence}` }];
}

/** The keys that the schema allows in the object at `path`. */
function keysAt(schema: z.core.$ZodType, path: JsonPath): string[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const [step, ...rest] = path;
  if (def.type === 'optional') return keysAt(def.innerType, path);
  if (def.type === 'union') return def.options.flatMap((option) => keysAt(option, path));
  if (def.type === 'array') return typeof step === 'number' ? keysAt(def.element, rest) : [];
  if (def.type !== 'object') return [];
  if (step === undefined) return Object.keys(def.shape);
  const inner = def.shape[step];
  return inner ? keysAt(inner, rest) : [];
}

function remove(root: unknown, path: JsonPath): void {
  const parent = path.slice(0, -1).reduce((value, step) => (value as Container | undefined)?.[step], root);
  if (typeof parent === 'object' && parent !== null) Reflect.deleteProperty(parent, path.at(-1) ?? '');
}
