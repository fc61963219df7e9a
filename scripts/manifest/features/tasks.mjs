import { tsImport } from 'tsx/esm/api';
import { command, setting } from '../notation.mjs';

const { DEFAULT_TAGS } = await tsImport('../../../src/core/sources/tasks/taskSettings.ts', import.meta.url);

const taskSetting = (key, text, schema) =>
  setting(`tasks.${key}`, {
    ...schema,
    scope: 'resource',
    markdownDescription: `${text} \`tasks.${key}\` in markers.json wins over this.`,
  });

export default [
  command('importTodoTree', 'Import Todo Tree Settings'),
  command('dismissTodoTreeImport', 'Dismiss', {
    icon: 'close',
    palette: false,
    menus: {
      'view/item/context': ['inline', '1_offer'].map((group) => ({
        when: 'view == markers.tasks && viewItem == offer',
        group,
      })),
    },
  }),
  taskSetting('enabled', 'List the tags in comments, such as TODO, and Markdown checkboxes as tasks.', {
    type: 'boolean',
    default: true,
  }),
  taskSetting('tags', 'The words that make a comment a task.', {
    type: 'array',
    default: DEFAULT_TAGS,
    items: {
      type: 'object',
      required: ['name'],
      additionalProperties: false,
      properties: {
        name: { type: 'string' },
        priority: { enum: ['high', 'normal', 'low'], default: 'normal' },
        icon: { type: ['string', 'boolean'], description: 'A codicon name, such as "bug", or false for none.' },
        gutterIcon: { type: 'boolean', description: 'With false, its icon shows in the views only.' },
        color: { type: 'string', description: 'A colour such as "#ffcc00", or a theme colour such as "charts.blue".' },
        ignoreCase: { type: 'boolean', description: 'Find it in any letter case.' },
        group: { type: 'string', description: 'The tag that it is listed under, such as "FIXME" for FIXIT.' },
        listed: { type: 'boolean', description: 'With false, it is coloured in the editor but not listed.' },
      },
    },
  }),
  taskSetting('position', 'Where a tag counts.', {
    type: 'string',
    enum: ['anywhere', 'start', 'patterns'],
    enumDescriptions: [
      'Anywhere in a comment.',
      'As the first word on a line of a comment.',
      'Only where one of your patterns matches.',
    ],
    default: 'anywhere',
  }),
  taskSetting('patterns', 'Regular expressions of your own that find tasks, in comments or outside them.', {
    type: 'array',
    default: [],
    items: {
      type: 'object',
      required: ['pattern'],
      additionalProperties: false,
      properties: {
        pattern: {
          type: 'string',
          description: 'It may have the named groups tag, owner, subTag and message. $TAGS is any of the tags.',
        },
        flags: { type: 'string', pattern: '^[dgimsuv]*$', description: '"i" ignores letter case.' },
        in: { enum: ['comments', 'code'], description: 'Only in comments, or only outside them. Default: anywhere.' },
        tag: { type: 'string', description: 'The tag of a match that has no group "tag".' },
        files: { type: ['string', 'array'], items: { type: 'string' }, description: 'Globs. A leading "!" excludes.' },
        contentType: { type: ['string', 'array'], items: { type: 'string' }, description: 'Such as "rust".' },
      },
    },
  }),
  taskSetting('subTagPattern', 'A regular expression for the words after a tag. Its first group is the sub-tag.', {
    type: 'string',
    default: '',
  }),
  taskSetting('files', 'Globs of the files to search for tasks. A leading `!` excludes, and none means every file.', {
    type: 'array',
    default: [],
    items: { type: 'string' },
  }),
  taskSetting('checkboxes', 'List Markdown checkboxes as tasks.', { type: 'boolean', default: true }),
  taskSetting('templateCheckboxes', 'Also list the checkboxes in pull request and issue templates.', {
    type: 'boolean',
    default: false,
  }),
  taskSetting('prose', 'List a tag that starts a line of Markdown, a Python docstring or Perl’s POD.', {
    type: 'boolean',
    default: true,
  }),
];
