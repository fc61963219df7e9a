import type * as vscode from 'vscode';
import { Owner } from '../../core/markers/marker';
import type { Workbench } from '../config/workbench';

/** Turns the mistakes in configuration files into problem markers, which makes them diagnostics too. */
export function markConfigMistakes({ store, configuration }: Workbench): vscode.Disposable {
  const mark = (): void => {
    const mistakes = configuration.mistakes();
    for (const resource of new Set([...store.resourcesOf(Owner.config), ...mistakes.keys()])) {
      const drafts = (mistakes.get(resource) ?? []).map(({ range, message }) => ({
        type: 'problem',
        range,
        attributes: { message, severity: 'error', source: 'markers' },
      }));
      store.replace(Owner.config, resource, drafts);
    }
  };
  mark();
  return configuration.onDidChange(mark);
}
