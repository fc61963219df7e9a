import * as vscode from 'vscode';
import type * as api from '../../../api';
import { forEachParallel } from '../../../core/concurrency';
import { ourId } from '../../../core/eclipse/builtInIds';
import { Owner, type Marker } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { contribute } from '../../config/contributions';
import type { Debounced } from '../../host/backgroundActivity';
import { SILENT_JOB } from '../../host/jobs';
import { Lifetime } from '../../host/lifetime';
import type { Tracker } from '../../keeping/tracking/tracker';
import type { UserMarkers } from '../../keeping/userMarkers';
import { toApiMarker } from '../toApi';
import { callsFor, readSourceFile, type ClientCalls, type ClientContext } from './clientCalls';

const PARALLEL_MARKERS = 64;

/** Calls other extensions' marker updaters after a file's text has changed, in the order of their declarations. */
export class Updaters extends Lifetime {
  private readonly all = new Map<string, { readonly updater: api.MarkerUpdater; readonly calls: ClientCalls }>();
  private readonly changed = new Set<Resource>();
  private readonly updating: Debounced;

  constructor(
    private readonly context: ClientContext,
    tracker: Tracker,
    private readonly userMarkers: UserMarkers,
  ) {
    super();
    this.updating = this.own(context.workbench.activity.debounce(300, () => this.updateChanged()));
    this.own(
      tracker.onDidChangeText((resource) => {
        if (this.all.size === 0) return;
        this.changed.add(resource);
        this.updating.postpone();
      }),
    );
  }

  register(updater: api.MarkerUpdater): vscode.Disposable {
    const { id, type } = updater;
    const entry = { updater, calls: callsFor(this.context, 'marker updater', updater) };
    this.all.set(id, entry);
    const declarations = { updaters: type === undefined ? [] : [{ provider: id, type: ourId('markerTypes', type) }] };
    const contribution = {
      origin: `the marker updater "${id}"`,
      declarations,
      providers: [{ kind: 'updaters' as const, id }],
    };
    return vscode.Disposable.from(contribute(this.context.workbench, contribution, []), {
      dispose: () => this.all.get(id) === entry && this.all.delete(id),
    });
  }

  private async updateChanged(): Promise<void> {
    const files = [...this.changed];
    this.changed.clear();
    await Promise.all(files.map((resource) => this.update(resource)));
  }

  private async update(resource: Resource): Promise<void> {
    const { store, configuration, resources } = this.context.workbench;
    for (const { provider, matches } of configuration.registry.updaters) {
      const entry = this.all.get(provider);
      const due = (): Marker[] =>
        store.at(resource).filter((marker) => marker.owner === Owner.user && !marker.unplaced && matches(marker));
      const source = entry && due().length > 0 ? await readSourceFile(this.context, resource) : undefined;
      if (!entry || !source) continue;

      await forEachParallel(due(), PARALLEL_MARKERS, async (marker) => {
        const ask = (token: vscode.CancellationToken) =>
          entry.updater.update(toApiMarker(marker, resources), source.file, token);
        const verdict = await entry.calls.attempt(ask, SILENT_JOB.signal);
        // Drop the result if the text has changed, since that change triggers another update.
        if (!verdict || source.snapshot.differsFromDocument() || !store.get(marker.id)) return;
        const apply = (): Promise<unknown> =>
          verdict === 'delete' ? this.userMarkers.delete([marker.id]) : this.userMarkers.update(marker.id, verdict);
        await entry.calls.attempt(apply, SILENT_JOB.signal);
      });
    }
  }
}
