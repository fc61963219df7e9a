import { numberOf } from '../../bookmarks/bookmark';
import { getOrCreate } from '../../collections';
import type { TEXT_STYLES } from '../../declarations/annotationSchema';
import { BUILT_INS } from '../../declarations/builtIns';
import { iconOf, type Icon } from '../../declarations/icons';
import type { TagDeclaration } from '../../declarations/taskSchema';
import { Owner, severityOf, type Marker, type Severity } from '../../model/markers/marker';
import type { Resource } from '../../model/markers/resource';
import type { Registry } from '../../registry/registry';
import { tagOf } from '../../registry/taskMarkers';
import { isHidden } from '../../views/suppression';

/** How the text itself is marked. */
export type TextStyle = Exclude<(typeof TEXT_STYLES)[number], 'none'> | 'highlight';

/** How a marker looks. Markers that look alike share one object. */
export interface MarkerStyle {
  /** `#rrggbb` or the like, or the id of a theme colour. */
  readonly color: string;
  readonly textStyle: TextStyle | undefined;
  /** Apply `textStyle` to a task's tag only, and not to the words after it. */
  readonly stylesTagOnly?: boolean;
  /** The gutter icon. A line with a gutter icon cannot get a breakpoint by a click. */
  readonly icon: Icon | undefined;
  readonly overviewRuler: boolean;
  readonly inlineMessage: boolean;
  readonly layer: number;
  /** The codicon and theme colour that the user declared, which rows in the views show too. */
  readonly row: { readonly icon?: string | undefined; readonly color?: string | undefined };
}

type Annotation = Registry['annotations'][number];

export const SEVERITY_COLORS: Readonly<Record<Severity, string>> = {
  error: 'editorError.foreground',
  warning: 'editorWarning.foreground',
  info: 'editorInfo.foreground',
  hint: 'descriptionForeground',
};

export const HIGH_PRIORITY_LOOK = { icon: 'flame', color: 'problemsErrorIcon.foreground' };

const caches = new WeakMap<Registry, Map<string, MarkerStyle | null>>();

/** Decides how a marker looks. Undefined if no annotation applies or the marker is hidden. */
export function styleOf(marker: Marker, registry: Registry): MarkerStyle | undefined {
  const { type } = marker;
  const severity = severityOf(marker) ?? 'info';
  const { folders } = registry;
  const folder = folders.all.length > 1 ? folders.placeOf(marker.resource).folder?.resource : undefined;
  const isDone = isDoneTask(marker, registry);
  const digit = registry.types.isSubtype(type, 'bookmark') ? numberOf(marker) : undefined;
  const tag = tagOf(marker, registry);
  const isUsers = marker.owner === Owner.user;

  const cache = getOrCreate(caches, registry, () => new Map<string, MarkerStyle | null>());
  const style = getOrCreate(
    cache,
    `${type}\0${severity}\0${folder}\0${isDone}\0${digit}\0${tag?.name}\0${isUsers}`,
    () => {
      const annotations = annotationsFor(type, severity, folder, registry);
      if (annotations.length === 0) return null;
      const drawn = tag
        ? withTag(annotations, tag, folders.placeOf(marker.resource).folder?.resource)
        : merge(annotations, severity);
      // Show a gutter icon only if the user created the marker or declared the icon.
      const isAskedFor =
        isUsers ||
        tag?.icon !== undefined ||
        annotations.some(({ source, value }) => source !== BUILT_INS && value.icon !== undefined);
      const merged = isAskedFor && tag?.gutterIcon !== false ? drawn : { ...drawn, icon: undefined };
      if (digit !== undefined && merged.icon) return { ...merged, icon: { kind: 'digit' as const, digit } };
      return isDone ? muted(merged) : merged;
    },
  );
  return style && !isHidden(marker, registry) ? style : undefined;
}

export function isDoneTask(marker: Marker, { types }: Registry): boolean {
  return marker.attributes.done === true && types.isSubtype(marker.type, 'task');
}

export function isThemeColor(color: string): boolean {
  return !color.startsWith('#');
}

/** The annotations that apply, strongest first. */
function annotationsFor(
  type: string,
  severity: Severity,
  folder: Resource | undefined,
  registry: Registry,
): Annotation[] {
  const nearness = ({ source }: Annotation): number =>
    source === BUILT_INS ? 0 : folder && source.folder === folder ? 2 : 1;
  const precision = ({ value }: Annotation): number => Number(value.severity !== undefined);
  return [...registry.types.ancestry(type)].flatMap((ancestor) =>
    registry.annotations
      .filter(({ value }) => value.type === ancestor && (value.severity ?? severity) === severity)
      .sort((a, b) => nearness(a) - nearness(b) || precision(a) - precision(b))
      .reverse(),
  );
}

function merge(annotations: readonly Annotation[], severity: Severity): MarkerStyle {
  const setting = (key: keyof Annotation['value']): Annotation | undefined =>
    annotations.find(({ value }) => value[key] !== undefined);
  const valueOf = <K extends keyof Annotation['value']>(key: K): Annotation['value'][K] | undefined =>
    setting(key)?.value[key];
  const isChosen = (key: 'icon' | 'color'): boolean => setting(key)?.source !== BUILT_INS;

  const color = valueOf('color');
  const iconName = valueOf('icon');
  const iconSource = setting('icon')?.source;
  const icon = iconName ? iconOf(iconName, iconSource?.base ?? iconSource?.folder) : undefined;
  const textStyle = valueOf('highlight') ? 'highlight' : (valueOf('textStyle') ?? (color ? 'squiggles' : 'none'));
  return {
    color: color ?? SEVERITY_COLORS[severity],
    textStyle: textStyle === 'none' ? undefined : textStyle,
    icon,
    overviewRuler: valueOf('overviewRuler') ?? false,
    inlineMessage: valueOf('inlineMessage') ?? false,
    layer: valueOf('layer') ?? 0,
    row: {
      icon: icon?.kind === 'codicon' && isChosen('icon') ? icon.name : undefined,
      color: color && isThemeColor(color) && isChosen('color') ? color : undefined,
    },
  };
}

/** The tag's own icon and colour override all annotations. The high-priority look overrides only built-in ones. */
function withTag(annotations: readonly Annotation[], tag: TagDeclaration, folder: Resource | undefined): MarkerStyle {
  const source = { origin: 'tasks', folder, declarations: {} };
  const look = ({ icon, color }: Partial<TagDeclaration>): Annotation => ({
    value: { type: 'task', icon, color },
    source,
    path: [],
  });
  const chosen = annotations.filter((annotation) => annotation.source !== BUILT_INS);
  const urgent = look(tag.priority === 'high' ? HIGH_PRIORITY_LOOK : {});
  const style = merge([look(tag), ...chosen, urgent, ...annotations], 'info');
  const hasOwnTextStyle = chosen.some(({ value }) => (value.textStyle ?? value.highlight) !== undefined);
  return hasOwnTextStyle ? style : { ...style, textStyle: 'highlight', stylesTagOnly: true };
}

/** The style of a finished task: only a grey tick, on the lowest layer. */
function muted({ icon }: MarkerStyle): MarkerStyle {
  return {
    color: 'disabledForeground',
    textStyle: undefined,
    icon: icon && { kind: 'codicon', name: 'pass' },
    overviewRuler: false,
    inlineMessage: false,
    layer: -Number.MAX_VALUE,
    row: {},
  };
}
