import { color as colorSchema } from '../declarations/annotationSchema';
import { CODICONS } from '../declarations/icons';
import { tagSchema, type TagDeclaration } from '../declarations/taskSchema';
import { counted } from '../text/wording';
import { isObject } from '../unknowns';
import { BOXES } from './checkboxes';
import { DEFAULT_TAGS } from './taskSettings';

/** The settings under `todo-tree.` that matter here. */
export const TODO_TREE_KEYS = [
  'general.tags',
  'highlights.customHighlight',
  'highlights.defaultHighlight',
  'filtering.includeGlobs',
  'filtering.excludeGlobs',
  'regex.regexCaseSensitive',
  'regex.regex',
] as const;

/** Only what the user has set. */
export type TodoTreeSettings = Partial<Record<(typeof TODO_TREE_KEYS)[number], unknown>>;

export interface TodoTreeImport {
  readonly tags: readonly TagDeclaration[];
  readonly files: readonly string[];
  /** What has no counterpart here, in words. */
  readonly leftOut: readonly string[];
}

const CHART_COLORS = ['red', 'blue', 'yellow', 'orange', 'green', 'purple'];

export function importTodoTree(settings: TodoTreeSettings): TodoTreeImport {
  const leftOut = new Set(settings['regex.regex'] === undefined ? [] : ['the regular expression']);
  const carried = <T>(noun: string, value: unknown, convert: (text: string) => T | undefined): T | undefined => {
    const result = typeof value === 'string' ? convert(value) : undefined;
    if (typeof value === 'string' && result === undefined) leftOut.add(`the ${noun} "${value}"`);
    return result;
  };

  const tagOf = (name: string): TagDeclaration => {
    const custom = objectOf(objectOf(settings['highlights.customHighlight'])[name]);
    const looks = [custom, objectOf(settings['highlights.defaultHighlight'])];
    const colors = looks.flatMap((look) => [look.iconColour, look.background, look.foreground]);
    const icon = carried('icon', looks.map((look) => look.icon).find(Boolean), codiconOf);
    const color = carried('colour', colors.find(Boolean), colorOf);
    return {
      ...(DEFAULT_TAGS.find((tag) => tag.name === name) ?? { name }),
      ...(icon && { icon }),
      ...(color && { color }),
      ...(settings['regex.regexCaseSensitive'] === false && { ignoreCase: true }),
    };
  };

  const names = stringsOf(settings['general.tags'] ?? DEFAULT_TAGS.map(({ name }) => name)).map((name) => name.trim());
  const tags = [...new Set(names)]
    .filter((name) => !BOXES.includes(name))
    .flatMap((name) => carried('tag', name, () => tagSchema.safeParse(tagOf(name)).data) ?? []);
  const excluded = stringsOf(settings['filtering.excludeGlobs']).map((glob) => `!${anywhere(glob)}`);
  return {
    tags,
    files: [...stringsOf(settings['filtering.includeGlobs']).map(anywhere), ...excluded],
    leftOut: [...leftOut],
  };
}

export function describeImport({ tags, files, leftOut }: TodoTreeImport): string {
  const styled = tags.filter(({ icon, color }) => icon ?? color).length;
  return [
    `Imported ${counted(tags.length, 'tag')} (${tags.map(({ name }) => name).join(', ')}),`,
    `${counted(styled, 'highlight')} and ${counted(files.length, 'glob')} from Todo Tree.`,
    ...(leftOut.length > 0 ? [`Left out: ${leftOut.join(', ')}.`] : []),
  ].join(' ');
}

const objectOf = (value: unknown): Record<string, unknown> => (isObject(value) ? value : {});

function stringsOf(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item): item is string => typeof item === 'string' && item !== '') : [];
}

/** Todo Tree hands its globs to ripgrep, where one with no slash matches in every folder. */
function anywhere(glob: string): string {
  return glob.includes('/') ? glob : `**/${glob}`;
}

/** Todo Tree takes `$(codicon)` or an Octicon, and most Octicons have a codicon of the same name. */
function codiconOf(icon: string): string | undefined {
  const name = icon.replace(/^\$\((.*)\)$/, '$1');
  return CODICONS.has(name) ? name : undefined;
}

function colorOf(color: string): string | undefined {
  if (CHART_COLORS.includes(color.toLowerCase())) return `charts.${color.toLowerCase()}`;
  const channels = /^rgba?\((\d+), *(\d+), *(\d+)/i.exec(color)?.slice(1);
  if (channels)
    return `#${channels.map((value) => Math.min(Number(value), 255).toString(16).padStart(2, '0')).join('')}`;
  // Any other bare word is a colour name of CSS, which the schema would take for a theme colour.
  return /[#.]/.test(color) ? colorSchema.safeParse(color).data : undefined;
}
