import * as z from 'zod';
import { didYouMean } from './didYouMean';
import { CODICONS, iconOf, mediaTypeOf } from './icons';
import { id, provider, severity } from './schemaParts';

/** VS Code drops a file decoration whose badge is longer. */
const MAX_BADGE_LENGTH = 2;

let segmenter: Intl.Segmenter | undefined;

/** Whether a badge is short enough. An emoji counts as one character, however many code points it has. */
export function fitsBadge(text: string): boolean {
  if (text.length <= MAX_BADGE_LENGTH) return true;
  segmenter ??= new Intl.Segmenter();
  return [...segmenter.segment(text.slice(0, 100))].length <= MAX_BADGE_LENGTH;
}

export const TEXT_STYLES = ['none', 'squiggles', 'problemUnderline', 'underline', 'box', 'dashedBox', 'ibeam'] as const;

export const color = z
  .string()
  .regex(
    /^(#([\da-fA-F]{3,4}|[\da-fA-F]{6}|[\da-fA-F]{8})|[a-zA-Z][\w-]*(\.[\w-]+)*)$/,
    'Expected a colour such as "#ffcc00", or a theme colour such as "charts.blue"',
  );

const themeColor = z.string().regex(/^[a-zA-Z][\w-]*(\.[\w-]+)*$/, 'Expected a theme colour such as "charts.blue"');

function faultOfIcon(declared: string): string | undefined {
  const icon = iconOf(declared, undefined);
  if (icon.kind === 'codicon') {
    if (CODICONS.has(icon.name)) return undefined;
    return `There is no codicon "${icon.name}".${didYouMean(icon.name, CODICONS.keys())}`;
  }
  if (/^(\/|\w+:)|(^|\/)\.\.\//.test(icon.path))
    return 'An icon file must be inside the workspace folder, and its path relative to it';
  return mediaTypeOf(icon.path) ? undefined : 'An icon file must be an SVG, PNG, GIF, JPEG or WebP image';
}

export const icon = z
  .union([id.meta({ examples: [...CODICONS.keys()] }), z.literal(false)])
  .superRefine((declared, context) => {
    const message = declared && faultOfIcon(declared);
    if (message) context.addIssue({ code: 'custom', message });
  });

export const annotationSchema = z.strictObject({
  type: id.describe('The type to style. Its subtypes inherit whatever they do not set.'),
  severity: severity.optional().describe('Style only markers of this severity.'),
  color: color.optional().describe('A colour such as "#ffcc00", or a theme colour such as "charts.blue".'),
  highlight: z.boolean().optional().describe('Tint the text\'s background, in place of "textStyle".'),
  textStyle: z
    .enum(TEXT_STYLES)
    .optional()
    .describe('How the text is marked. Default: squiggles if there is a colour, or else none.'),
  icon: icon
    .optional()
    .describe('The gutter icon: a codicon name, an image file relative to the workspace folder, or false.'),
  overviewRuler: z.boolean().optional().describe('Show a mark beside the scroll bar.'),
  layer: z.number().optional().describe('Higher paints on top. Default: 0.'),
  inlineMessage: z.boolean().optional().describe('Show the message at the end of the line.'),
});

export const decoratorSchema = z.strictObject({
  type: id.describe('Decorate the files that have a marker of this type or a subtype, and their folders.'),
  severity: severity.optional().describe('Only markers of this severity count.'),
  badge: z
    .string()
    .min(1)
    .refine(fitsBadge, 'A badge has at most two characters')
    .optional()
    .describe('One or two characters beside the name.'),
  color: themeColor.optional().describe('A theme colour for the name, such as "charts.blue".'),
  tooltip: z.string().optional().describe('Shown on hover. Default: the name of the type.'),
  provider: provider.optional(),
});
