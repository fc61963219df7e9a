import { getOrCreate } from '../collections';
import type { Declaration } from '../declarations/schema';
import type { Severity } from '../model/markers/marker';
import { BUILT_IN_IDS } from './builtInIds';
import { POINTS } from './bundle';
import { flagOf, integerOf, type PluginElement } from './pluginElements';
import type { TranslationContext } from './translationContext';

type Annotation = Declaration<'annotations'>;

/** The values of one annotation specification. Missing values are inherited from the next in the ancestry. */
interface Look extends Pick<Annotation, 'color' | 'highlight' | 'textStyle' | 'overviewRuler' | 'layer'> {
  readonly isInText?: boolean | undefined;
  readonly isInGutter?: boolean | undefined;
  readonly image?: string | undefined;
  readonly symbol?: string | undefined;
}

const SEVERITIES = new Map<string, Severity>(Object.entries({ 0: 'info', 1: 'warning', 2: 'error' } as const));
const SYMBOLS = new Map(
  Object.entries({ error: 'error', warning: 'warning', info: 'info', task: 'tasklist', bookmark: 'bookmark' }),
);
const STYLES = new Map<string, Annotation['textStyle']>(
  Object.entries({
    SQUIGGLES: 'squiggles',
    PROBLEM_UNDERLINE: 'problemUnderline',
    UNDERLINE: 'underline',
    BOX: 'box',
    DASHED_BOX: 'dashedBox',
    IBEAM: 'ibeam',
  } as const),
);

/** Eclipse's five built-in annotation types, in theme colours. */
const BUILT_IN_LOOKS = new Map<string, Look>(
  Object.entries<Look>({
    error: { color: 'editorError.foreground', layer: 6, isInText: true, textStyle: 'problemUnderline' },
    warning: { color: 'editorWarning.foreground', layer: 5, isInText: true, textStyle: 'problemUnderline' },
    info: { color: 'editorInfo.foreground', layer: 1, isInText: true },
    task: { color: 'markers.task', layer: 2 },
    bookmark: { color: 'markers.bookmark', layer: 3 },
  }).map(([name, look]) => [
    `org.eclipse.ui.workbench.texteditor.${name}`,
    { ...look, overviewRuler: true, symbol: SYMBOLS.get(name) },
  ]),
);

/** We style marker types directly, so each annotation type is flattened onto the marker types that map to it. */
export function translateAnnotations(context: TranslationContext): Annotation[] {
  const types = context.elements(POINTS.annotationTypes, 'type');
  const specifications = context.elements(POINTS.specifications, 'specification');
  const elements = [...specifications, ...types].filter((element) => isOwn(context, element));
  const used = new Set<PluginElement>();

  const annotations = mappingsOf(context, elements).flatMap(({ type, severity, element }) => {
    const ancestry = new Set([nameOf(element)]);
    const looks: Look[] = [];
    for (const name of ancestry) {
      const builtIn = BUILT_IN_LOOKS.get(name);
      if (builtIn) looks.push(builtIn);
      for (const member of builtIn ? [] : elements.filter((candidate) => nameOf(candidate) === name)) {
        if (member.name === 'specification') looks.push(lookOf(member));
        else if (member.attributes.super) ancestry.add(member.attributes.super);
        used.add(member);
      }
    }
    used.add(element);
    // Eclipse does not draw an annotation type that has no specification either.
    return looks.length > 0 ? [{ type, severity, ...styleOf(looks) }] : [];
  });

  for (const element of elements) {
    if (used.has(element)) noteOutcome(context, element, elements);
    else context.limit(element, 'No marker has this annotation type.');
  }
  return annotations;
}

const nameOf = ({ attributes }: PluginElement): string => attributes.annotationType ?? attributes.name ?? '';

/** False for Eclipse's built-in annotations, which must not restyle our built-in types. */
function isOwn(context: TranslationContext, element: PluginElement): boolean {
  if (context.required(element, element.name === 'type' ? 'name' : 'annotationType') === undefined) return false;
  const { markerType } = element.attributes;
  const isBuiltIn =
    BUILT_IN_LOOKS.has(nameOf(element)) && (markerType === undefined || BUILT_IN_IDS.markerTypes.has(markerType));
  if (isBuiltIn) context.record(element, 'builtIn');
  return !isBuiltIn;
}

/** A later mapping wins. Mappings with a severity and mappings without one replace each other. */
function mappingsOf(context: TranslationContext, elements: readonly PluginElement[]) {
  const byType = new Map<string, Map<Severity | undefined, PluginElement>>();
  for (const element of elements) {
    const { markerType, markerSeverity } = element.attributes;
    const type = markerType && context.resolve('markerTypes', element, 'markerType');
    if (!type) continue;
    const severity = SEVERITIES.get(markerSeverity ?? '');
    if (markerSeverity !== undefined && !severity) {
      context.fault(element, `The markerSeverity "${markerSeverity}" is not 0, 1 or 2.`);
      continue;
    }
    const mappings = getOrCreate(byType, type, () => new Map<Severity | undefined, PluginElement>());
    if (!severity || mappings.has(undefined)) mappings.clear();
    mappings.set(severity, element);
  }
  return [...byType].flatMap(([type, mappings]) =>
    [...mappings].map(([severity, element]) => ({ type, severity, element })),
  );
}

function lookOf({ attributes, bundle: { images } }: PluginElement): Look {
  const flag = (name: string): boolean | undefined => {
    const value = attributes[`${name}PreferenceValue`];
    return value === undefined ? undefined : flagOf(value, false);
  };
  const { icon = '', textStylePreferenceKey, textStylePreferenceValue } = attributes;
  return {
    color: colorOf(attributes.colorPreferenceValue),
    highlight: flag('highlight'),
    overviewRuler: flag('overviewRuler'),
    isInText: flag('text'),
    isInGutter: flag('verticalRuler'),
    textStyle:
      textStylePreferenceKey && textStylePreferenceValue ? (STYLES.get(textStylePreferenceValue) ?? 'none') : undefined,
    layer: integerOf(attributes.presentationLayer),
    image: Object.hasOwn(images, icon) ? images[icon] : undefined,
    symbol: SYMBOLS.get(attributes.symbolicIcon ?? ''),
  };
}

function styleOf(looks: readonly Look[]): Omit<Annotation, 'type'> {
  const first = <K extends keyof Look>(key: K): Look[K] => looks.find((look) => look[key] !== undefined)?.[key];
  return {
    color: first('color'),
    highlight: first('highlight'),
    textStyle: first('isInText') ? (first('textStyle') ?? 'squiggles') : 'none',
    icon: first('isInGutter') === false ? false : (first('image') ?? first('symbol')),
    overviewRuler: first('overviewRuler') ?? false,
    layer: first('layer'),
  };
}

/** From `r,g,b`. */
function colorOf(written = ''): string | undefined {
  const channels = written.split(',').map((channel) => integerOf(channel.trim()) ?? -1);
  if (channels.length !== 3 || channels.some((channel) => channel < 0 || channel > 255)) return undefined;
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

function noteOutcome(context: TranslationContext, element: PluginElement, all: readonly PluginElement[]): void {
  const { icon, annotationImageProvider, colorPreferenceValue, super: parent } = element.attributes;
  const { image, color } = lookOf(element);
  context.record(element, 'carried');
  if (icon && !image) context.limit(element, `Its icon "${icon}" is not an image in the plug-in's folder.`);
  if (annotationImageProvider) context.limit(element, 'Its annotationImageProvider is not used.');
  if (colorPreferenceValue && !color) context.fault(element, `The colour "${colorPreferenceValue}" is not "r,g,b".`);
  if (parent && !BUILT_IN_LOOKS.has(parent) && !all.some((other) => nameOf(other) === parent)) {
    context.dangling(element, 'annotation type', parent);
  }
}
