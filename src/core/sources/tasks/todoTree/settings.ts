import { isObject } from '../../../unknownValues';

/** Better Todo Tree reads a key of Todo Tree's only if its own is not set. */
export const SECTIONS = ['todo-tree', 'better-todo-tree'] as const;

/** What one settings file has under each section, as the nested objects that VS Code makes of dotted keys. */
export type TodoTreeScope = Partial<Record<(typeof SECTIONS)[number], unknown>>;

/** Keys that had no group in early versions. Todo Tree still reads them. */
const UNGROUPED = new Map(
  [
    'general.tags',
    'highlights.customHighlight',
    'highlights.defaultHighlight',
    'filtering.includeGlobs',
    'filtering.excludeGlobs',
    'regex.regexCaseSensitive',
    'regex.regex',
  ].map((key) => [key.slice(key.indexOf('.') + 1), key]),
);
const GROUP = /^(general|highlights|filtering|tree|tree\.buttons|regex|ripgrep|languages)$/;

/** The effective settings, without Todo Tree's defaults. Records the keys that are read, to report the rest. */
export class TodoTreeSettings {
  private readonly values = new Map<string, { readonly name: string; readonly value: unknown }>();
  private readonly taken = new Set<string>();
  private readonly remarks = new Set<string>();

  /** @param scopes the weakest first */
  constructor(scopes: readonly TodoTreeScope[]) {
    for (const section of SECTIONS) {
      for (const [written, value] of scopes.flatMap((scope) => entriesOf(scope[section]))) {
        const [key, name] = [UNGROUPED.get(written) ?? written, `${section}.${written}`];
        const weaker = this.values.get(key);
        this.values.set(key, { name, value: weaker?.name === name ? merged(weaker.value, value) : value });
      }
    }
  }

  get isEmpty(): boolean {
    return this.values.size === 0;
  }

  /** The keys and parts of values that were not carried over. */
  get leftOut(): string[] {
    return [...this.remarks, ...[...this.values].flatMap(([key, { name }]) => (this.taken.has(key) ? [] : name))];
  }

  /** A key counts as carried over if `convert` makes something of its value. */
  take<T>(key: string, convert: (value: unknown) => T | undefined): T | undefined {
    const result = this.values.has(key) ? convert(this.values.get(key)?.value) : undefined;
    if (result !== undefined) this.taken.add(key);
    return result;
  }

  /** Names a part of a key's value that is not carried over. */
  leaveOut(key: string, part: string): void {
    this.remarks.add(`${part} in ${this.values.get(key)?.name ?? key}`);
  }
}

export const asBoolean = (value: unknown): boolean | undefined => (typeof value === 'boolean' ? value : undefined);
export const asObject = (value: unknown): Record<string, unknown> | undefined => (isObject(value) ? value : undefined);

export function asStrings(value: unknown): string[] | undefined {
  if (!Array.isArray(value)) return undefined;
  return value.filter((item): item is string => typeof item === 'string' && item.trim() !== '');
}

/** Grouped keys come last, so that they override their old ungrouped forms. */
function entriesOf(tree: unknown, prefix = ''): [string, unknown][] {
  const entries = Object.entries(asObject(tree) ?? {}).flatMap(([key, value]): [string, unknown][] =>
    GROUP.test(prefix + key) && isObject(value) ? entriesOf(value, `${prefix}${key}.`) : [[prefix + key, value]],
  );
  return entries.sort(([a], [b]) => Number(a.includes('.')) - Number(b.includes('.')));
}

/** Merges objects as VS Code merges the scopes of a setting. */
function merged(weaker: unknown, stronger: unknown): unknown {
  if (!isObject(weaker) || !isObject(stronger)) return stronger;
  const own = Object.entries(stronger).map(([key, value]) => [key, merged(weaker[key], value)] as const);
  return { ...weaker, ...Object.fromEntries(own) };
}
