import { color as colorSchema } from '../../../declarations/annotationSchema';
import { CODICONS } from '../../../declarations/icons';
import { tagSchema, type TagDeclaration } from '../../../declarations/taskSchema';
import { DEFAULT_TAGS } from '../taskSettings';
import { asObject, asStrings, type TodoTreeSettings } from './settings';

const [TAGS, GROUPS] = ['general.tags', 'general.tagGroups'];
const [CUSTOM, DEFAULT] = ['highlights.customHighlight', 'highlights.defaultHighlight'];
const THEIR_TAGS = [...DEFAULT_TAGS.map(({ name }) => name), '[ ]', '[x]'];
const COLOR_KEYS = ['iconColor', 'iconColour', 'background', 'foreground'];
const CARRIED_KEYS = ['icon', 'gutterIcon', 'hideFromTree'];
const CHART_COLORS = ['red', 'blue', 'yellow', 'orange', 'green', 'purple'];

/** A highlight, and the setting that it is from. */
type Look = readonly [key: string, attributes: Record<string, unknown>];

export function importTags(settings: TodoTreeSettings, ignoreCase: boolean): TagDeclaration[] {
  const listed = settings.take(TAGS, asStrings) ?? THEIR_TAGS;
  // Todo Tree treats an empty list as just TODO.
  const names = listed.length > 0 ? listed : ['TODO'];
  const groups = Object.entries(settings.take(GROUPS, asObject) ?? {});
  const custom = new Map(Object.entries(settings.take(CUSTOM, asObject) ?? {}));
  const common: Look = [DEFAULT, settings.take(DEFAULT, asObject) ?? {}];
  const unused = new Set(custom.keys());

  const tagOf = (written: string): TagDeclaration[] => {
    const name = written.trim();
    const group = groups.findLast(([, members]) => asStrings(members)?.includes(written))?.[0];
    // A group's highlight applies to all its tags.
    const styled = group ?? written;
    unused.delete(styled);
    const looks: Look[] = [[CUSTOM, asObject(custom.get(styled)) ?? {}], common];
    const isOn = (key: string): boolean => looks.map(([, look]) => look[key]).find((on) => on !== undefined) === true;
    const icon = attributeOf(settings, looks, 'icon', ['icon'], codiconOf);
    const color = attributeOf(settings, looks, 'colour', COLOR_KEYS, colorOf);
    for (const look of looks) leaveOutTheRest(settings, look);
    const { data } = tagSchema.safeParse({
      ...DEFAULT_TAGS.find((tag) => tag.name === name.replace(/:$/, '')),
      name,
      ...(icon && { icon, gutterIcon: isOn('gutterIcon') }),
      ...(color && { color }),
      ...(ignoreCase && { ignoreCase }),
      ...(group !== undefined && group !== written && { group: group.trim() }),
      ...(isOn('hideFromTree') && { listed: false }),
    });
    if (!data) settings.leaveOut(TAGS, `the tag "${name}"`);
    return data ? [data] : [];
  };

  const tags = [...new Map(names.flatMap(tagOf).map((tag) => [tag.name, tag])).values()];
  for (const name of unused) settings.leaveOut(CUSTOM, `"${name}"`);
  return tags;
}

/** The converted value of the first of these keys that a highlight has. */
function attributeOf(
  settings: TodoTreeSettings,
  looks: readonly Look[],
  noun: string,
  keys: readonly string[],
  convert: (text: string) => string | undefined,
): string | undefined {
  for (const [setting, attributes] of looks) {
    const value = keys.map((key) => attributes[key]).find(Boolean);
    if (typeof value !== 'string') continue;
    const result = convert(value);
    if (result === undefined) settings.leaveOut(setting, `the ${noun} "${value}"`);
    return result;
  }
  return undefined;
}

/** Reports the attributes that have no counterpart. Our tags have only one colour. */
function leaveOutTheRest(settings: TodoTreeSettings, [setting, attributes]: Look): void {
  const color = COLOR_KEYS.map((key) => attributes[key]).find(Boolean);
  for (const [key, value] of Object.entries(attributes)) {
    const isCarried = CARRIED_KEYS.includes(key) || (COLOR_KEYS.includes(key) && value === color);
    if (!isCarried) settings.leaveOut(setting, key);
  }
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
