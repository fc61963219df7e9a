// Maps Eclipse's built-in ids and numbers to ours.

function prefixed<T>(prefix: string, table: Readonly<Record<string, T>>): ReadonlyMap<string, T> {
  return new Map(Object.entries(table).map(([name, ours]) => [prefix + name, ours]));
}

const IDE = 'org.eclipse.ui.ide.';

export const BUILT_IN_IDS = {
  markerTypes: prefixed('org.eclipse.core.resources.', {
    marker: 'marker',
    textmarker: 'text',
    problemmarker: 'problem',
    taskmarker: 'task',
    bookmark: 'bookmark',
  }),
  views: prefixed(IDE, {
    problemsGenerator: 'problems',
    tasksGenerator: 'tasks',
    bookmarksGenerator: 'bookmarks',
    allMarkersGenerator: 'all',
  }),
  groupings: prefixed(IDE, { severity: 'severity', 'allMarkers.severity': 'severity', type: 'type' }),
  filters: prefixed(IDE, {
    projectErrorsWarningsGrouping: 'errorsAndWarningsInFolder',
    selectedErrorsWarningsGrouping: 'errorsAndWarningsOnSelection',
    selectedWarningsGrouping: 'warningsOnSelection',
    errorsFilter: 'errors',
    todosGrouping: 'todos',
  }),
};

/** One of Eclipse's columns can be two of ours. */
export const BUILT_IN_FIELDS = prefixed<readonly string[]>(IDE, {
  severityAndDescriptionField: ['severity', 'description'],
  allSeverityField: ['severity', 'description'],
  descriptionField: ['description'],
  resourceField: ['resource'],
  pathField: ['path'],
  locationField: ['location'],
  idField: ['id'],
  creationTimeField: ['created'],
  markerType: ['type'],
  completionField: ['done'],
  priorityField: ['priority'],
});

/** Our id for one of Eclipse's built-ins. Any other id stays as it is. */
export function ourId(kind: keyof typeof BUILT_IN_IDS, id: string): string {
  return BUILT_IN_IDS[kind].get(id) ?? id;
}

const NAMED_VALUES = new Map([
  ['severity', ['info', 'warning', 'error']],
  ['priority', ['low', 'normal', 'high']],
]);

/** Eclipse numbers its severities and priorities. */
export function ourValue(attribute: string, value: string): string {
  return NAMED_VALUES.get(attribute)?.find((_, number) => String(number) === value) ?? value;
}
