import * as vscode from 'vscode';
import type * as api from '../../api';
import { ourId } from '../../core/eclipse/builtInIds';
import { isListable, type Marker } from '../../core/model/markers/marker';
import { cellResource, isNotebookPath } from '../../core/model/markers/notebookCells';
import type { Query } from '../../core/model/markers/store';
import { registerContribution } from '../config/contributions';
import type { Workbench } from '../config/workbench';
import type { Fixes } from '../fixes/fixes';
import { disposeOnDeactivate } from '../host/host';
import { SILENT_JOB } from '../host/jobs';
import { fromEditorRange } from '../host/ranges';
import type { Keeping } from '../keeping/index';
import type { Sources } from '../sources/index';
import type { Views } from '../views/index';
import { createElementsApi } from './apiElements';
import { registerDecorator } from './clients/decorators';
import { registerField, registerFilter } from './clients/fieldsAndFilters';
import { Participants } from './clients/problemParticipants';
import { registerResolutionGenerator } from './clients/resolutionGenerators';
import { Updaters } from './clients/updaters';
import { Validation } from './clients/validators';
import { toApiDeltas, toApiMarker, toApiResolution } from './toApi';

/** Translates between the public API and the services behind it, and does nothing else. */
export function activateApi(
  workbench: Workbench,
  { tracker, userMarkers, elements }: Keeping,
  { scans }: Sources,
  { views }: Views,
  fixes: Fixes,
): api.MarkersApi {
  const { store, resources, activity } = workbench;
  const expose = (marker: Marker): api.Marker => toApiMarker(marker, resources);
  const queryOf = (query: api.MarkerQuery = {}): Query => ({
    ...query,
    type: query.type && ourId('markerTypes', query.type),
    resource: query.resource && resources.of(query.resource),
  });
  const find = (query?: api.MarkerQuery): Marker[] => store.find(queryOf(query)).filter(isListable);
  const context = { workbench, scans };
  const updaters = disposeOnDeactivate(workbench)(new Updaters(context, tracker, userMarkers));
  const participants = new Participants(context);

  return {
    async createMarker({ type, resource, range, attributes = {} }) {
      if (typeof type !== 'string' || type === '') throw new TypeError('A marker needs a type.');
      if (!(resource instanceof vscode.Uri)) throw new TypeError('A marker needs a Uri as its resource.');
      const draft = { type: ourId('markerTypes', type), range: range && fromEditorRange(range), attributes };
      const file = resources.of(resource);
      const { cell, ...others } = attributes;
      if (!isNotebookPath(file) || typeof cell !== 'number' || !Number.isInteger(cell) || cell < 1)
        return expose(await userMarkers.create(file, draft));
      return expose(await userMarkers.create(cellResource(file, cell), { ...draft, attributes: others }));
    },

    updateMarker: async (id, attributes) => expose(await userMarkers.update(id, attributes)),

    deleteMarkers: async (which) => {
      // Otherwise a mistaken argument would act as an empty query, and delete every marker.
      if (!isIdList(which) && !isQuery(which)) throw new TypeError('deleteMarkers takes a list of ids, or a query.');
      await userMarkers.delete(isIdList(which) ? which : find(which).map(({ id }) => id));
    },

    findMarkers: (query) => find(query).map(expose),

    findMaxSeverity: (query) => store.maxSeverity(queryOf(query)),

    // Subscribing directly means that nothing is converted while nobody listens.
    onDidChangeMarkers: (listener, thisArgument, disposables) => {
      const subscription = store.onDidChange((deltas) => {
        const visible = toApiDeltas(deltas, resources);
        if (visible.length > 0) listener.call(thisArgument, visible);
      });
      const disposable = vscode.Disposable.from(subscription);
      disposables?.push(disposable);
      return disposable;
    },

    queryView(view, { grouping, filters, selection } = {}) {
      const listing = views.query(view, { grouping, filters, selection: selection?.map((uri) => resources.of(uri)) });
      return listing.groups.map((group) => ({ label: group.entry.label, markers: group.markers().map(expose) }));
    },

    async getResolutions(markers) {
      const resolutions = await fixes.resolutionsFor(
        markers.flatMap(({ id }) => store.get(id) ?? []),
        SILENT_JOB,
      );
      return resolutions.map((resolution) => toApiResolution(resolution, markers, fixes, workbench));
    },

    whenIdle: () => activity.whenIdle(),

    elements: createElementsApi(elements, resources),
    describeContent: (uri) => scans.describe(resources.of(uri)),

    registerContribution: (id, declarations, base) => registerContribution(workbench, id, declarations, base),
    registerValidator: (validator) => vscode.Disposable.from(new Validation(context, validator)),
    registerResolutionGenerator: (generator) => registerResolutionGenerator(context, fixes, generator),
    registerMarkerUpdater: (updater) => updaters.register(updater),
    registerField: (field) => registerField(context, field),
    registerFilter: (filter) => registerFilter(context, filter),
    registerDecorator: (decorator) => registerDecorator(context, decorator),
    registerParticipant: (participant) => participants.register(participant),
  };
}

function isIdList(which: unknown): which is readonly string[] {
  return Array.isArray(which) && which.every((id) => typeof id === 'string');
}

const QUERY_KEYS: readonly string[] = [
  'resource',
  'depth',
  'type',
  'includeSubtypes',
] satisfies (keyof api.MarkerQuery)[];

function isQuery(which: unknown): boolean {
  const isPlain = Object.prototype.toString.call(which) === '[object Object]';
  return isPlain && Object.keys(which as object).every((key) => QUERY_KEYS.includes(key));
}
