import * as vscode from 'vscode';
import { api } from '../../../support/editor';

const { executeCommand } = vscode.commands;

export const keepUpToDate = () => executeCommand('markers.checkProject', { detected: 'all', keepUpToDate: true });

export async function stop(): Promise<void> {
  await executeCommand('markers.stopKeepingChecksUpToDate');
  await (await api()).whenIdle();
  await executeCommand('markers.forgetChecks');
}

/** The tools' problems right now, as "path:line code", with TypeScript's codes as its extension writes them. */
export async function listed(): Promise<string[]> {
  return (await api())
    .queryView('problems')
    .flatMap((group) => group.markers)
    .filter(({ attributes }) => attributes.source !== 'markers')
    .map(({ resource, range, attributes: { code = '' } }) =>
      `${vscode.workspace.asRelativePath(resource)}:${range.start.line + 1} ${code}`.replace(' TS', ' '),
    )
    .sort();
}
