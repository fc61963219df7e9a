import type { Contribution } from './contribution';

const hidden = (...ids: string[]) => ids.map((id) => ({ id, visible: false }));
const PLACE = ['resource', 'path', 'location'];
const OF_RULE = ['securitySeverity', 'tags'];

/** What every workspace starts with, in the same form as a markers.json. */
export const BUILT_INS: Contribution = {
  origin: 'built-in',
  declarations: {
    markerTypes: [
      { id: 'marker', name: 'Marker', super: [] },
      { id: 'text', name: 'Text' },
      { id: 'problem', name: 'Problem', persistent: true },
      { id: 'task', name: 'Task', persistent: true },
      { id: 'bookmark', name: 'Bookmark', persistent: true },
    ],
    fields: [
      { id: 'source', name: 'Source' },
      { id: 'code', name: 'Code' },
      { id: 'tag', name: 'Tag' },
      { id: 'subTag', name: 'Sub-tag' },
      { id: 'owner', name: 'Owner' },
      { id: 'list', name: 'List' },
      { id: 'number', name: 'Number' },
    ],
    views: [
      {
        id: 'problems',
        name: 'Problems',
        types: ['problem'],
        defaultGrouping: 'severity',
        fields: [
          'severity',
          'description',
          ...PLACE,
          'source',
          'code',
          ...hidden('element', 'type', 'id', 'created', ...OF_RULE),
        ],
      },
      {
        id: 'tasks',
        name: 'Tasks',
        types: ['task'],
        fields: [
          'done',
          'priority',
          'description',
          ...PLACE,
          ...hidden('element', 'tag', 'subTag', 'owner', 'type', 'created'),
        ],
      },
      {
        id: 'bookmarks',
        name: 'Bookmarks',
        types: ['bookmark'],
        fields: [
          'description',
          ...PLACE,
          'list',
          'number',
          ...hidden('element', 'type', 'id', 'created', 'note', 'myOrder'),
        ],
      },
      {
        id: 'all',
        name: 'All Markers',
        types: ['marker'],
        defaultGrouping: 'type',
        fields: [
          'severity',
          'description',
          ...PLACE,
          'type',
          ...hidden('element', 'source', 'code', 'id', 'created', ...OF_RULE),
        ],
      },
    ],
    groupings: [
      {
        id: 'severity',
        label: 'Severity',
        view: '*',
        entries: [
          { id: 'error', label: 'Errors', priority: 30 },
          { id: 'warning', label: 'Warnings', priority: 20 },
          { id: 'info', label: 'Infos', priority: 10 },
          { id: 'hint', label: 'Hints', priority: 5 },
        ],
        attributeGroupings: [
          { attribute: 'severity', mappings: { error: 'error', warning: 'warning', info: 'info', hint: 'hint' } },
        ],
      },
      { id: 'type', label: 'Type', view: '*', field: 'category' },
      { id: 'source', label: 'Source', view: '*', field: 'source' },
      { id: 'code', label: 'Code or Rule', view: '*', field: 'code' },
      { id: 'file', label: 'File', view: '*', field: 'file' },
      { id: 'folder', label: 'Folder', view: '*', field: 'folder' },
      { id: 'folderTree', label: 'Folder Tree', view: '*', field: 'folder' },
      { id: 'tag', label: 'Tag', view: '*', field: 'tag' },
      { id: 'subTag', label: 'Sub-tag', view: 'tasks', field: 'subTag' },
      { id: 'owner', label: 'Owner', view: 'tasks', field: 'owner' },
      { id: 'author', label: 'Author', view: '*', field: 'author' },
      { id: 'element', label: 'Element', view: '*', field: 'element' },
      { id: 'list', label: 'List', view: 'bookmarks', field: 'list' },
      {
        id: 'priority',
        label: 'Priority',
        view: '*',
        entries: [
          { id: 'high', label: 'High', priority: 30 },
          { id: 'normal', label: 'Normal', priority: 20 },
          { id: 'low', label: 'Low', priority: 10 },
        ],
        attributeGroupings: [{ attribute: 'priority', mappings: { high: 'high', low: 'low' }, default: 'normal' }],
      },
      { id: 'none', label: 'None', view: '*' },
    ],
    filters: [
      {
        id: 'errorsAndWarningsInFolder',
        name: 'Errors/Warnings on Project',
        enabled: false,
        scope: 'sameContainer',
        severity: ['error', 'warning'],
      },
      {
        id: 'errorsAndWarningsOnSelection',
        name: 'Errors/Warnings on Selection',
        enabled: false,
        scope: 'selectedAndChildren',
        severity: ['error', 'warning'],
      },
      {
        id: 'warningsOnSelection',
        name: 'Warnings on Selection',
        enabled: false,
        scope: 'selectedAndChildren',
        severity: 'warning',
      },
      { id: 'errors', name: 'All Errors on Workspace', enabled: false, severity: 'error' },
      { id: 'fixable', name: 'Fixable', enabled: false, attributes: { fixable: ['safe', 'unsafe'] } },
      { id: 'todos', name: 'TODOs', view: 'tasks', enabled: false, scope: 'selectedAndChildren', description: 'TODO' },
      { id: 'notDone', name: 'Not Done', view: 'tasks', enabled: false, done: false },
      { id: 'selection', name: 'On Selection', view: '*', enabled: false, scope: 'selectedAndChildren' },
      { id: 'openEditors', name: 'In Open Editors', view: '*', enabled: false, scope: 'openEditors' },
      { id: 'changedFiles', name: 'In Changed Files', view: '*', enabled: false, scope: 'changedFiles' },
      { id: 'branch', name: 'On This Branch', view: '*', enabled: false, scope: 'branch' },
      { id: 'mine', name: 'Mine', view: '*', enabled: false, scope: 'mine' },
    ],
    annotations: [
      { type: 'task', color: 'markers.task', textStyle: 'none', icon: 'tasklist', overviewRuler: true, layer: 2 },
      {
        type: 'bookmark',
        color: 'markers.bookmark',
        textStyle: 'none',
        icon: 'bookmark',
        overviewRuler: true,
        layer: 3,
      },
    ],
  },
};
