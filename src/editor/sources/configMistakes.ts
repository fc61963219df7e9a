import type * as vscode from 'vscode';
import { Owner } from '../../core/markers/marker';
import { markErrors } from '../config/errorMarkers';
import type { Workbench } from '../config/workbench';

/** Turns the mistakes in configuration files into problem markers, which makes them diagnostics too. */
export function markConfigMistakes(workbench: Workbench): vscode.Disposable {
  const { configuration } = workbench;
  const mark = (): void => markErrors(workbench, Owner.config, configuration.mistakes());
  mark();
  return configuration.onDidChange(mark);
}
