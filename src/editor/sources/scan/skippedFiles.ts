import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import { formatNumber } from '../../../core/model/text/wording';
import { SKIP_REASONS, type SkipReason } from '../../../core/sources/scan/batch';
import { registerCommands } from '../../host/commands';
import type { FolderScan } from './folderScan';

const URI = vscode.Uri.parse('markers-skipped:Skipped Files.txt');

/** Lists the skipped files in a read-only document, which can be searched and is updated after each scan. */
export function registerSkippedFiles(
  folderScans: () => FolderScan[],
  onDidChange: vscode.Event<unknown>,
): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(URI.scheme, {
      onDidChange: (listener, self: unknown) => onDidChange(() => void listener.call(self, URI)),
      provideTextDocumentContent: () =>
        folderScans().map(reportOf).join('\n') || 'No folder has tasks or rules to look for.\n',
    }),
    registerCommands({ showSkipped: () => vscode.window.showTextDocument(URI) }),
  );
}

function reportOf({ label, skipped, isComplete }: FolderScan): string {
  const byReason = groupBy(skipped.values(), ({ reason }) => reason);
  const sections = Object.entries(SKIP_REASONS).flatMap(([reason, words]) => {
    const lines = byReason
      .get(reason as SkipReason)
      ?.map(({ path, cause }) => `    ${path || '.'}${cause ? `: ${cause}` : ''}\n`);
    if (!lines) return [];
    return `\n  ${words.replace(/^./, (first) => first.toUpperCase())} (${formatNumber(lines.length)})\n${lines.sort().join('')}`;
  });
  const caveat = isComplete
    ? ''
    : '\n  The scan is not complete. If it is no longer running, run Markers: Rescan Tasks and Rule Matches.\n';
  return `Not scanned in ${label}\n${caveat}${sections.join('') || (isComplete ? '\n  Nothing.\n' : '')}`;
}
