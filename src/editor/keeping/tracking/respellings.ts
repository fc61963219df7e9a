import * as vscode from 'vscode';
import { afterMove, type Move } from '../../../core/markers/moves';
import { foldResource } from '../../../core/markers/namesakes';
import { parentOf, type Resource } from '../../../core/markers/resource';
import type { Workbench } from '../../config/workbench';
import type { FileChanges } from '../../host/fileEvents';
import type { Storage } from '../storage/storage';
import type { Tracker } from './tracker';

/**
 * Moves markers when a name changes in letter case or normal form, on a disk that ignores the difference. No file
 * vanishes then, so `FileRenames` sees nothing.
 */
export function followRespellings(workbench: Workbench, tracker: Tracker, storage: Storage): vscode.Disposable {
  const { resources, fileEvents, store, texts } = workbench;

  function follow(move: Move): void {
    for (const marker of store.find({ resource: move.from })) {
      const { details, resource } = marker;
      // Git never renames: what it checks out is a new file.
      if (details?.isShared && tracker.fileIdentities.isReplacedBy(resource, afterMove(resource, move)))
        storage.expectCheckout(marker);
    }
    tracker.move(move);
  }

  /** A file that was deleted may come back in another spelling, and no event names the old one. */
  function checkRecreated(changes: FileChanges): void {
    const created = [...changes].flatMap(([resource, change]) => (change === 'created' ? resource : []));
    if (created.length === 0) return;
    const folded = new Set(created.map(foldResource));
    const isBack = (name: Resource | undefined): boolean =>
      name !== undefined && (folded.has(name) || isBack(parentOf(name)));
    const open = vscode.workspace.textDocuments.map((document) => texts.resourceOf(document));
    for (const resource of [...tracker.knownMissing(), ...open])
      if (isBack(foldResource(resource))) resources.checkSpelling(resource);
  }

  return vscode.Disposable.from(resources.onDidRespell(follow), fileEvents.onDidChange(checkRecreated));
}
