import type * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import type { Marker } from '../../../core/markers/marker';
import { boxOf } from '../../../core/tasks/checkboxes';
import { rangeOf, type TextEdit } from '../../../core/text/range';
import { counted } from '../../../core/text/wording';
import { messageOf } from '../../../core/unknowns';
import type { Workbench } from '../../config/workbench';
import { editFile } from '../../host/editFile';
import { warn } from '../../host/messages';

/** Sets the boxes of Markdown tasks. The markers follow once a scan has seen the new text. */
export async function tickCheckboxes(workbench: Workbench, markers: readonly Marker[], done: boolean): Promise<void> {
  const { store, resources } = workbench;
  let missed = 0;
  const editOf = (task: Marker, document: vscode.TextDocument): TextEdit[] => {
    const box = boxOf(store.get(task.id) ?? task, (line) =>
      line < document.lineCount ? document.lineAt(line).text : '',
    );
    if (!box) missed++;
    if (!box || box.done === done) return [];
    return [{ range: rangeOf(box.line, box.column + 1, box.line, box.column + 2), text: done ? 'x' : ' ' }];
  };
  for (const [resource, tasks] of groupBy(markers, (marker) => marker.resource)) {
    try {
      await editFile(workbench, resource, (document) => tasks.flatMap((task) => editOf(task, document)));
    } catch (error) {
      void warn(`Could not change ${resources.folders.placeOf(resource).label}. ${messageOf(error)}`);
    }
  }
  if (missed > 0) void warn(`Left ${counted(missed, 'task')} alone, because the text has changed.`);
}
