import { command, setting } from '../notation.mjs';

const SEVERITIES = ['error', 'warning', 'info', 'hint'];
const messageSetting = (name, schema) =>
  setting(`inlineMessages.${name}`, { ...schema, scope: 'language-overridable' });

export default [
  setting('gutterIcons', {
    type: 'boolean',
    default: true,
    scope: 'language-overridable',
    description:
      'Show the icons of bookmarks, tasks and other markers in the gutter. ' +
      'VS Code sets no breakpoint when an icon is clicked; F9 still does.',
  }),
  setting('hover', {
    type: 'boolean',
    default: true,
    scope: 'language-overridable',
    description: "Show a marker's attributes and actions when the mouse rests on its text.",
  }),
  command('toggleInlineMessages', 'Toggle Inline Messages'),
  messageSetting('enabled', {
    type: 'boolean',
    default: false,
    description: "Show each problem's message at the end of its line.",
  }),
  messageSetting('severities', {
    type: 'array',
    items: { type: 'string', enum: SEVERITIES },
    uniqueItems: true,
    default: SEVERITIES,
    markdownDescription:
      'The problems that get an inline message. Hints get one only while `#markers.showHints#` is on.',
  }),
  messageSetting('lines', {
    type: 'string',
    enum: ['all', 'cursor'],
    enumDescriptions: ['Every line.', 'Only the lines that have a cursor.'],
    default: 'all',
    description: 'The lines that show their inline message.',
  }),
  messageSetting('tintLine', {
    type: 'boolean',
    default: true,
    description: "Tint the line of a problem's inline message in its colour.",
  }),
  messageSetting('delay', {
    type: 'number',
    minimum: 0,
    maximum: 60000,
    default: 1000,
    description:
      'How many milliseconds after the last key the line that you are typing shows its message again. With 0 it is never hidden.',
  }),
];
