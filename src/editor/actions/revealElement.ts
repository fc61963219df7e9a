import type * as vscode from 'vscode';
import { memberOf } from '../../core/keeping/elements/markerElement';
import { addressOf } from '../../core/presentation/listings/labels';
import type { Workbench } from '../config/workbench';
import { registerCommands } from '../host/commands';
import { inform } from '../host/messages';
import type { ElementModel } from '../keeping/elements/elementModel';
import type { Targets } from '../views/commandTargets';
import { revealPlace } from '../views/reveal';

export function registerRevealElement(workbench: Workbench, model: ElementModel, targets: Targets): vscode.Disposable {
  const { store, texts, resources } = workbench;
  return registerCommands({
    async revealElement(...args) {
      const [target] = targets.markersOf(args);
      if (!target) return void inform('There is no marker here.');
      const outline = await model.outlineOf(target.resource);
      // Loading the file may have moved the marker.
      const marker = store.get(target.id);
      const member = outline && marker && !marker.unplaced && memberOf(marker, outline);
      const body = member && outline.bodyOf(member);
      if (!body) return void inform(`No element is known at ${addressOf(target, resources.folders)}.`);
      const isCurrent = (): boolean => texts.documentOf(target.resource)?.version === body.version;
      await revealPlace(workbench, target.resource, () => (isCurrent() ? body.nameRange : undefined), {});
    },
  });
}
