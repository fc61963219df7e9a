import { command, setting, TREES } from '../notation.mjs';

const inFolder = 'workspaceFolderCount > 0';

const otherCheckout = [
  'You have markers in another checkout of this project.\n[Copy Them Here](command:markers.copyFromOtherCheckout)',
  'markers.hasOtherCheckout',
];

const offer = (tree, reason, take, dismiss) => [
  `${reason} [Import them](command:markers.${take}) or [dismiss this](command:markers.${dismiss}).`,
  `markers.${tree}.offersImport`,
];

/** `welcome` is the empty view's paragraphs, each with the condition under which its link can work. */
const trees = {
  problems: {
    name: 'Problems',
    icon: 'warning',
    initialSize: 4,
    welcome: [
      ['No problems so far. Most language extensions look only at the files that are open.'],
      ['[Check Project](command:markers.checkProject)', inFolder],
      ['You can also [add rules of your own](command:markers.openConfiguration).', inFolder],
      ['New here? [Take the tour](command:markers.openWalkthrough).'],
    ],
  },
  tasks: {
    name: 'Tasks',
    icon: 'tasklist',
    initialSize: 2,
    welcome: [
      ['No tasks so far. Comments with a tag such as TODO or FIXME show here, and so do Markdown checkboxes.'],
      otherCheckout,
      ['[Add Task](command:markers.addTask)', 'editorIsOpen'],
      offer('tasks', 'You have settings for Todo Tree.', 'importTodoTree', 'dismissTodoTreeImport'),
    ],
  },
  bookmarks: {
    name: 'Bookmarks',
    icon: 'bookmark',
    initialSize: 2,
    welcome: [
      // First, since the view is too short for all of its text.
      otherCheckout,
      ['No bookmarks so far. Right-click a line number to add one.'],
      offer('bookmarks', 'You may have some in the Bookmarks extension.', 'importBookmarks', 'dismissBookmarksImport'),
      ['[Toggle Bookmark](command:markers.toggleBookmark)', 'editorIsOpen'],
    ],
  },
  all: {
    name: 'All Markers',
    icon: 'list-flat',
    visibility: 'collapsed',
    initialSize: 2,
    welcome: [['No markers so far.']],
  },
};

const hintsMenu = (when) => ({ 'view/title': { when: `view == markers.problems && ${when}`, group: '3_show@1' } });

const inAnyTree = (when) => ({
  palette: when,
  menus: { 'view/title': { when: `view =~ /^markers\\./ && view != markers.table && ${when}`, group: '3_show@5' } },
});

export default [
  { viewsContainers: { activitybar: [{ id: 'markers', title: 'Markers', icon: 'media/markers.svg' }] } },
  TREES.map((id) => {
    const { welcome, icon, ...view } = trees[id];
    return {
      views: { markers: [{ id: `markers.${id}`, icon: `$(${icon})`, ...view }] },
      viewsWelcome: [
        ...welcome.map(([contents, when = 'true']) => ({
          view: `markers.${id}`,
          contents,
          when: `!markers.${id}.allHidden && ${when}`,
        })),
        {
          view: `markers.${id}`,
          contents: `Nothing passes the filters and the search.\n[Clear Filters](command:markers.${id}.clearFilters)`,
          when: `markers.${id}.allHidden`,
        },
      ],
    };
  }),
  {
    menus: {
      'view/item/context': [
        { command: 'markers.checkProject', when: 'viewItem == note:markers.checkProject', group: 'inline' },
      ],
    },
  },
  command('showHints', 'Show Hints', {
    palette: '!config.markers.showHints',
    menus: hintsMenu('!config.markers.showHints'),
  }),
  command('hideHints', 'Hide Hints', {
    palette: 'config.markers.showHints',
    menus: hintsMenu('config.markers.showHints'),
  }),
  command('followActiveFile', 'Follow the Active File', inAnyTree('!config.markers.revealActiveFile')),
  command('stopFollowingActiveFile', 'Stop Following the Active File', inAnyTree('config.markers.revealActiveFile')),
  setting('revealActiveFile', {
    type: 'boolean',
    default: false,
    description: 'Select the active editor’s file in the Problems, Tasks and Bookmarks views.',
  }),
  setting('showHints', {
    type: 'boolean',
    default: false,
    description: 'List hints, such as unused variables, in the Problems view.',
  }),
];
