import * as vscode from 'vscode';
import { validateDeclarations } from '../../core/declarations/validation';
import { Lifetime } from '../host/lifetime';
import { warn } from '../host/messages';
import { contribute, describe } from './contributions';
import type { Workbench } from './workbench';

/** A workspace cannot set it, because its scope is the application. */
const SETTING = 'markers.checks.tools';

/** Contributes the tools that a user has declared for all their projects. */
export class PersonalTools extends Lifetime {
  private registration: vscode.Disposable | undefined;

  constructor(private readonly workbench: Workbench) {
    super();
    this.own({ dispose: () => void this.registration?.dispose() });
    this.own(vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(SETTING) && this.load()));
    this.load();
  }

  private load(): void {
    const checks = vscode.workspace.getConfiguration().get<unknown>(SETTING, []);
    this.registration?.dispose();
    this.registration = undefined;
    if (Array.isArray(checks) && checks.length === 0) return;

    const { declarations, mistakes } = validateDeclarations({ checks });
    const contribution = { origin: `the setting ${SETTING}`, declarations };
    this.registration = contribute(this.workbench, contribution, mistakes);
    // A tool that is left out must not go unnoticed.
    const [first] = [...mistakes, ...(this.workbench.configuration.registry.mistakes.get(contribution) ?? [])];
    if (first) void warn(`A tool in the setting ${SETTING} has a mistake. ${describe(first)}`);
  }
}
