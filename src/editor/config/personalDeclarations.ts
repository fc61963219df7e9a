import * as vscode from 'vscode';
import type { Mistake } from '../../core/declarations/contribution';
import type { Declaration } from '../../core/declarations/schema';
import { validateDeclarations } from '../../core/declarations/validation';
import { isObject } from '../../core/unknownValues';
import { Lifetime } from '../host/lifetime';
import { warn } from '../host/messages';
import { contribute, describeMistake } from './contributions';
import type { Workbench } from './workbench';

export const PERSONAL_ORIGIN = 'the setting markers.filters';
/** A workspace cannot set it, because its scope is the application. */
const TOOLS_SETTING = 'markers.checks.tools';

/** Contributes the filters and the tools that a user has declared for themselves, in their settings. */
export class PersonalDeclarations extends Lifetime {
  private readonly registrations = new Map<string, vscode.Disposable>();

  constructor(private readonly workbench: Workbench) {
    super();
    this.own({ dispose: () => this.registrations.forEach((registration) => void registration.dispose()) });
    this.own(
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration(TOOLS_SETTING)) this.loadTools();
        if (event.affectsConfiguration('markers.filters')) this.loadFilters();
      }),
    );
    this.loadTools();
    this.loadFilters();
  }

  /** Adds or replaces the filter with an id, or removes it. */
  async saveFilter(id: string, filter: Declaration<'filters'> | undefined): Promise<void> {
    const others = stored().filter((item) => !isObject(item) || item.id !== id);
    const all = filter ? [...others, filter] : others;
    await vscode.workspace.getConfiguration('markers').update('filters', all.length > 0 ? all : undefined, true);
    this.loadFilters();
  }

  private loadFilters(): void {
    this.declare(PERSONAL_ORIGIN, 'filters', stored());
  }

  private loadTools(): void {
    const checks = vscode.workspace.getConfiguration().get<unknown>(TOOLS_SETTING, []);
    const [first] = this.declare(`the setting ${TOOLS_SETTING}`, 'checks', checks);
    // A tool that is left out must not go unnoticed.
    if (first) void warn(`A tool in the setting ${TOOLS_SETTING} has a mistake. ${describeMistake(first)}`);
  }

  /** Replaces the setting's earlier contribution, and returns the new one's mistakes. */
  private declare(origin: string, key: 'filters' | 'checks', items: unknown): Mistake[] {
    this.registrations.get(key)?.dispose();
    if (Array.isArray(items) && items.length === 0) return [];
    const { declarations, mistakes } = validateDeclarations({ [key]: items });
    const contribution = { origin, declarations };
    this.registrations.set(key, contribute(this.workbench, contribution, mistakes));
    return [...mistakes, ...(this.workbench.configuration.registry.mistakes.get(contribution) ?? [])];
  }
}

function stored(): unknown[] {
  const value = vscode.workspace.getConfiguration('markers').get('filters');
  return Array.isArray(value) ? value : [];
}
