import * as vscode from 'vscode';
import { FOREIGN_NOTE, PLUGINS_ANYWHERE, type Bundle } from '../../../core/eclipse/bundle';
import { convert } from '../../../core/eclipse/translate';
import { describeOmissions } from '../../../core/eclipse/translationNotes';
import type { Resource } from '../../../core/model/markers/resource';
import { counted } from '../../../core/model/text/wording';
import { registerCommands } from '../../host/commands';
import { inform, showError } from '../../host/messages';
import { editConfig, pickFolder } from '../configEditing';
import type { Workbench } from '../workbench';
import { findPluginsIn, readPlugins } from './plugins';

export function registerConversion(workbench: Workbench): vscode.Disposable {
  return registerCommands({
    // The Explorer passes the file that was clicked, and then all that are selected.
    async convertPluginXml(clicked, selected) {
      const given = [Array.isArray(selected) ? selected : clicked].flat().filter((uri) => uri instanceof vscode.Uri);
      const { resources } = workbench;
      const folder =
        (given[0] && resources.folders.placeOf(resources.of(given[0])).folder?.resource) ??
        (await pickFolder(workbench));
      if (folder !== undefined) await convertInto(workbench, folder, given).catch(showError);
    },
  });
}

/** Only adds to an existing markers.json, as one edit that can be undone. */
async function convertInto(workbench: Workbench, folder: Resource, given: readonly vscode.Uri[]): Promise<void> {
  const { configuration, resources, log } = workbench;
  await configuration.load();
  const base = resources.uriOf(folder);
  const existing = configuration.sourceOf(folder);
  const globs = existing?.contribution?.declarations.eclipsePlugins;
  const uris = given.length > 0 ? given : await findPluginsIn(base, globs ?? PLUGINS_ANYWHERE);

  const bundles: Bundle[] = [];
  const skipped: string[] = [];
  for (const [path, { bundle, fault }] of await readPlugins(base, uris)) {
    if (fault?.isForeign && given.length === 0) skipped.push(`${path}: ${FOREIGN_NOTE}`);
    else if (fault) throw new Error(fault.message);
    else if (bundle) bundles.push(bundle);
  }
  for (const line of skipped) log.warn(line);
  if (bundles.length === 0) throw new Error('There is no Eclipse plugin.xml to convert.');
  const { added, notes } = convert(bundles, existing?.file.declarations && existing.text);
  if (added === 0) return void inform('The plug-ins declare nothing that markers.json lacks.');

  await editConfig(workbench, folder, (text) => convert(bundles, text).text);
  const losses = notes.flatMap((note) => describeOmissions(note).map((line) => `${note.file}: ${line}`));
  for (const line of losses) log.warn(line);
  const written = configuration.sourceOf(folder);
  if (written) await vscode.window.showTextDocument(resources.uriOf(written.resource));

  const summary = `Added ${counted(added, 'declaration')} to ${existing ? 'the existing' : 'a new'} markers.json.`;
  const advice = globs === undefined || given.length > 0 ? '' : ' You can now remove "eclipsePlugins" from it.';
  const remarks =
    (losses.length > 0 ? ` Not carried over: ${counted(losses.length, 'item')}.` : '') +
    (skipped.length > 0 ? ` Skipped ${counted(skipped.length, 'file')} of no Eclipse plug-in.` : '');
  if (remarks === '') return void inform(summary + advice);
  void inform(summary + advice + remarks, 'Show Log').then((choice) => choice && log.show());
}
