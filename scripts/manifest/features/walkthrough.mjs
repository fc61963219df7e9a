import { command } from '../notation.mjs';

const link = (text, name, ...args) =>
  `[${text}](command:markers.${name}${args.length > 0 ? `?${encodeURIComponent(JSON.stringify(args))}` : ''})`;

/** A link that has a line to itself becomes a button. The picture is media/walkthrough/ID.svg. */
const step = (id, title, { lines, altText, doneAfter }) => ({
  id,
  title,
  description: lines.join('\n'),
  media: { svg: `media/walkthrough/${id}.svg`, altText },
  completionEvents: doneAfter.map((name) => `onCommand:markers.${name}`),
});

const steps = [
  step('problems', 'Check the whole project', {
    lines: [
      `Most language extensions look only at open files. Run the project’s own tools on the rest, and read the result in the ${link('side bar', 'problems.focus')} or the ${link('table', 'showTable')}.`,
      link('Check Project', 'checkProject'),
    ],
    altText: 'Problems of several files, grouped by severity',
    doneAfter: ['checkProject', 'checkFiles', 'showTable'],
  }),
  step('fixes', 'Fix one, fix all', {
    lines: [
      'Choose **Fix All Like This…** on a problem, a group or the light bulb. Pick a quick fix and untick what should stay. **Clean Up…** makes every safe fix at once. One undo takes it all back.',
      link('Show Problems', 'problems.focus'),
    ],
    altText: 'A list of like problems, three of them ticked to be fixed',
    doneAfter: ['fixAll', 'quickFix', 'cleanUp', 'cleanUpProject'],
  }),
  step('tasks', 'Find your TODOs', {
    lines: [
      `The ${link('Tasks view', 'tasks.focus')} lists tags in comments and Markdown checkboxes, by file. You can group them ${link('by tag', 'tasks.groupBy', 'tag')} or in a tree of folders as in Todo Tree, and ${link('import your tags', 'importTodoTree')}.`,
      link('Show Tasks in a Folder Tree', 'tasks.groupBy', 'folderTree'),
    ],
    altText: 'Tasks grouped by file',
    doneAfter: ['tasks.groupBy', 'importTodoTree'],
  }),
  step('bookmarks', 'Bookmark a line', {
    lines: [
      `Right-click a line number and choose **Toggle Bookmark**. It follows its line through edits and restarts. You can ${link('group bookmarks by list', 'bookmarks.groupBy', 'list')}, and ${link('import those of the Bookmarks extension', 'importBookmarks')}.`,
      link('Show Bookmarks', 'bookmarks.focus'),
    ],
    altText: 'A bookmark in the gutter, which has moved down with its line',
    doneAfter: ['toggleBookmark', 'addBookmark', 'importBookmarks'],
  }),
  step('rules', 'Add rules for your team', {
    lines: [
      'A rule in markers.json marks a pattern in every file, and can fix it. The same file holds your team’s filters, views and suppressions.',
      link('Create or Open markers.json', 'openConfiguration'),
    ],
    altText: 'A rule in markers.json that replaces var with let',
    doneAfter: ['openConfiguration'],
  }),
];

export default [
  command('openWalkthrough', 'Get Started'),
  command('openManual', 'Open Manual'),
  {
    walkthroughs: [
      {
        id: 'gettingStarted',
        title: 'Get Started with Marker Workbench',
        description: 'Problems, tasks and bookmarks in one place.',
        steps,
      },
    ],
  },
];
