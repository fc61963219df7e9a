import * as vscode from 'vscode';
import type { Contribution, Mistake } from '../../core/declarations/contribution';
import { validateDeclarations } from '../../core/declarations/validation';
import { isObject } from '../../core/unknownValues';
import { Lifetime } from '../host/lifetime';
import { literalResourceOf } from '../host/resources';
import type { Workbench } from './workbench';

export function registerContribution(
  workbench: Workbench,
  id: string,
  input: unknown,
  base: vscode.Uri | undefined,
): vscode.Disposable {
  const { declarations, mistakes } = validateDeclarations(input);
  if (mistakes.length > 0)
    throw new TypeError(`The contribution "${id}" has mistakes. ${mistakes.map(describeMistake).join(' ')}`);
  return contribute(
    workbench,
    { origin: `the contribution "${id}"`, declarations, base: base && literalResourceOf(base) },
    [],
  );
}

/** Adds declarations that have no file to mark mistakes in, so those go to the log. */
export function contribute(
  { configuration, log }: Workbench,
  contribution: Contribution,
  known: readonly Mistake[],
): vscode.Disposable {
  const registration = configuration.contribute(contribution);
  for (const mistake of [...known, ...(configuration.registry.mistakes.get(contribution) ?? [])]) {
    log.warn(`In ${contribution.origin}: ${describeMistake(mistake)}`);
  }
  return registration;
}

export function describeMistake({ path, message }: Mistake): string {
  return `At ${path.join('.') || 'the top'}: ${message}`;
}

/** Applies `contributes.markers` of every installed extension, without activating it. */
export class ManifestContributions extends Lifetime {
  private readonly registrations = new Map<string, vscode.Disposable>();

  constructor(private readonly workbench: Workbench) {
    super();
    this.own(vscode.extensions.onDidChange(() => this.update()));
    this.own({ dispose: () => this.registrations.forEach((registration) => void registration.dispose()) });
    this.update();
  }

  private update(): void {
    const gone = new Map(this.registrations);
    for (const { id, packageJSON, extensionUri } of vscode.extensions.all) {
      const contributes: unknown = isObject(packageJSON) && packageJSON.contributes;
      if (gone.delete(id) || !isObject(contributes) || contributes.markers === undefined) continue;
      const { declarations, mistakes } = validateDeclarations(contributes.markers);
      const contribution = { origin: `the extension ${id}`, declarations, base: literalResourceOf(extensionUri) };
      this.registrations.set(id, contribute(this.workbench, contribution, mistakes));
    }
    for (const [id, registration] of gone) {
      registration.dispose();
      this.registrations.delete(id);
    }
  }
}
