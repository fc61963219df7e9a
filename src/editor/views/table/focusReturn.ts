import type * as vscode from 'vscode';
import type { FromTable, ToTable } from '../../../core/table/protocol';

/** The focus never returns if the user has clicked elsewhere. */
const TIMEOUT_MILLISECONDS = 2000;

/**
 * VS Code gives a webview its focus back only some time after its context menu has closed. That would close a question
 * that the menu's command has asked by then, or take the focus from an editor that it has opened.
 */
export function whenFocusIsBack(webview: vscode.Webview): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      listening.dispose();
      resolve();
    };
    const timer = setTimeout(end, TIMEOUT_MILLISECONDS);
    const listening = webview.onDidReceiveMessage(({ kind }: FromTable) => kind === 'hasFocus' && end());
    void webview.postMessage({ kind: 'awaitFocus' } satisfies ToTable);
  });
}
