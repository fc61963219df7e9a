import * as vscode from 'vscode';
import type { Declaration } from '../../core/declarations/schema';
import { validateDeclarations } from '../../core/declarations/validation';
import { isObject } from '../../core/unknowns';
import { Lifetime } from '../host/lifetime';
import { contribute } from './contributions';
import type { Workbench } from './workbench';

export const PERSONAL_ORIGIN = 'the setting markers.filters';

/** Contributes the filters that a user has saved for themselves, in their settings. */
export class PersonalFilters extends Lifetime {
  private registration: vscode.Disposable | undefined;

  constructor(private readonly workbench: Workbench) {
    super();
    this.own({ dispose: () => void this.registration?.dispose() });
    this.own(
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('markers.filters')) this.load();
      }),
    );
    this.load();
  }

  /** Adds or replaces the filter with an id, or removes it. */
  async save(id: string, filter: Declaration<'filters'> | undefined): Promise<void> {
    const others = stored().filter((item) => !isObject(item) || item.id !== id);
    const all = filter ? [...others, filter] : others;
    await vscode.workspace.getConfiguration('markers').update('filters', all.length > 0 ? all : undefined, true);
    this.load();
  }

  private load(): void {
    const filters = stored();
    this.registration?.dispose();
    this.registration = undefined;
    if (filters.length === 0) return;

    const { declarations, mistakes } = validateDeclarations({ filters });
    this.registration = contribute(this.workbench, { origin: PERSONAL_ORIGIN, declarations }, mistakes);
  }
}

function stored(): unknown[] {
  const value = vscode.workspace.getConfiguration('markers').get('filters');
  return Array.isArray(value) ? value : [];
}
