import * as vscode from 'vscode';
import type { Resource } from '../../../core/model/markers/resource';
import { placeOfHeading } from '../../../core/presentation/listings/treeLayout';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { updateSetting } from '../../host/updateSetting';
import type { MarkerTree } from './markerTree';
import { GroupNode } from './treeNodes';

/** Commands that hide a heading's file or folder, show only that one, or make the trees follow the active file. */
export function registerFileAndFolderCommands(
  { resources, activity }: Workbench,
  trees: readonly MarkerTree[],
): vscode.Disposable {
  const onPlaces =
    (change: (tree: MarkerTree, places: Resource[]) => void) =>
    (clicked: unknown, selected: unknown): void => {
      const rows: unknown[] = Array.isArray(selected) && selected.length > 0 ? selected : [clicked];
      const headings = rows.filter((row) => row instanceof GroupNode);
      const tree = trees.find(({ pane }) => pane.id === headings[0]?.pane);
      if (tree)
        change(
          tree,
          headings.flatMap(({ group }) => placeOfHeading(group) ?? []),
        );
    };
  const revealActiveFile = (): void => {
    const uri = vscode.window.activeNotebookEditor?.notebook.uri ?? vscode.window.activeTextEditor?.document.uri;
    if (!uri || !vscode.workspace.getConfiguration('markers').get<boolean>('revealActiveFile')) return;
    for (const tree of trees) activity.run(tree.revealFile(resources.of(uri)));
  };

  return vscode.Disposable.from(
    registerCommands({
      hidePlace: onPlaces(({ pane: { model } }, places) =>
        model.update({ hidden: [...(model.state.hidden ?? []), ...places] }),
      ),
      showOnlyPlace: onPlaces(({ pane: { model } }, only) => model.update({ only })),
      followActiveFile: () => updateSetting('revealActiveFile', true),
      stopFollowingActiveFile: () => updateSetting('revealActiveFile', false),
    }),
    vscode.window.onDidChangeActiveTextEditor(revealActiveFile),
    vscode.window.onDidChangeActiveNotebookEditor(revealActiveFile),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('markers.revealActiveFile')) revealActiveFile();
    }),
  );
}
