import * as vscode from 'vscode';
import { countOf } from '../../../core/listings/summary';
import type { ViewModel } from '../panes/viewModel';

/** Searches as the user types. Enter keeps the search; Escape puts back the one from before. */
export async function askSearch(model: ViewModel): Promise<void> {
  const before = model.state.search;
  const box = vscode.window.createInputBox();
  box.value = before ?? '';
  box.prompt = 'All words must match. !word excludes, "quotes" keep words together, * and ? are wildcards.';
  const describe = (): void => {
    box.title = `Search ${model.listing.plan.view.name}: ${countOf(model.listing)}`;
  };
  box.onDidChangeValue((search) => {
    model.update({ search });
    describe();
  });

  const isKept = await new Promise<boolean>((resolve) => {
    box.onDidAccept(() => resolve(true));
    box.onDidHide(() => resolve(false));
    // Clicking a result must not count as Escape.
    box.ignoreFocusOut = true;
    describe();
    box.show();
  });
  model.update({ search: isKept ? box.value : before });
  box.dispose();
}
