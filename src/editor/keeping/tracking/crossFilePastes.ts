import * as vscode from 'vscode';
import { anchorInPaste, MIN_PASTED_LENGTH } from '../../../core/keeping/tracking/cutAndPaste';
import { withoutFormerFile } from '../../../core/keeping/tracking/formerFiles';
import { Owner } from '../../../core/model/markers/marker';
import type { Workbench } from '../../config/workbench';
import { fromEditorRange } from '../../host/ranges';
import type { Tracker } from './tracker';

/** Carries markers along when their lines are cut from one file and pasted into another. */
export function followPastes({ store, texts }: Workbench, tracker: Tracker): vscode.Disposable {
  /** The markers that last became unplaced. Like the clipboard, this holds one cut. */
  let cut: string[] = [];
  return vscode.Disposable.from(
    store.onDidChange((deltas) => {
      const lost = deltas.filter(
        (delta) =>
          delta.kind === 'changed' &&
          delta.marker.unplaced &&
          !delta.previous.unplaced &&
          delta.marker.owner === Owner.user,
      );
      if (lost.length > 0) cut = lost.map(({ marker }) => marker.id);
    }),

    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges: [change, another] }) => {
      const resource = texts.resourceOf(document);
      if (!change || another || change.text.length < MIN_PASTED_LENGTH) return;
      // The chat box, the Output panel and the like are documents too.
      if (!document.isUntitled && !vscode.workspace.fs.isWritableFileSystem(document.uri.scheme)) return;
      store.settle();
      store.flush();
      for (const marker of cut.flatMap((id) => store.get(id) ?? [])) {
        const isElsewhere = marker.unplaced && marker.resource !== resource && !tracker.isMissing(marker.resource);
        const lostAt = isElsewhere ? tracker.anchorOf(marker) : undefined;
        const anchor = lostAt && anchorInPaste(lostAt, { range: fromEditorRange(change.range), text: change.text });
        if (anchor) tracker.restore({ ...withoutFormerFile(marker), resource }, anchor);
      }
    }),
  );
}
