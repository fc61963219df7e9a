import * as vscode from 'vscode';
import type * as api from '../../../api';
import type { Marker } from '../../../core/model/markers/marker';
import { isHidden } from '../../../core/views/suppression';
import { contribute } from '../../config/contributions';
import { SILENT_JOB } from '../../host/jobs';
import { toApiMarker } from '../toApi';
import { callsFor, type ClientContext } from './clientCalls';

export function registerDecorator(context: ClientContext, decorator: api.MarkerDecorator): vscode.Disposable {
  const { workbench } = context;
  const { store, configuration, resources, activity } = workbench;
  const { id } = decorator;
  const calls = callsFor(context, 'decorator', decorator);
  const changed = new vscode.EventEmitter<undefined>();
  const announcing = activity.debounce(300, () => changed.fire(undefined));

  /** If declarations name the decorator, it gets only the markers of their types. */
  const concerns = (marker: Marker): boolean => {
    const { registry } = configuration;
    const declared = registry.decorators.filter(({ value }) => value.provider === id);
    return (
      !isHidden(marker, registry) &&
      (declared.length === 0 || declared.some(({ value }) => registry.types.isSubtype(marker.type, value.type)))
    );
  };
  const provideFileDecoration = (uri: vscode.Uri): vscode.ProviderResult<vscode.FileDecoration> => {
    const markers = store
      .find({ resource: resources.of(uri) })
      .filter(concerns)
      .map((marker) => toApiMarker(marker, resources));
    return markers.length > 0
      ? calls.attempt((token) => decorator.decorate(uri, markers, token), SILENT_JOB.signal)
      : undefined;
  };

  return vscode.Disposable.from(
    contribute(
      workbench,
      { origin: `the decorator "${id}"`, declarations: {}, providers: [{ kind: 'decorators', id }] },
      [],
    ),
    vscode.window.registerFileDecorationProvider({ onDidChangeFileDecorations: changed.event, provideFileDecoration }),
    store.onDidChange(() => announcing.schedule()),
    configuration.onDidChange(() => announcing.schedule()),
    announcing,
    changed,
  );
}
