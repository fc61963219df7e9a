import * as vscode from 'vscode';
import { takingTurns } from '../../core/turns';
import { isObject, messageOf } from '../../core/unknowns';
import { Leftovers } from './leftovers';
import { overrideSchema, type Override } from './overrideSchema';

export type Release = () => Promise<void>;

/** Changes a user setting for as long as some work needs it, where VS Code has no other switch. */
export class TemporarySettings {
  private readonly held = new Map<string, { readonly override: Override; users: number }>();
  private readonly leftovers: Leftovers<Override>;
  private readonly inTurn = takingTurns();

  constructor(
    context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.leftovers = new Leftovers(context, 'settings-1', () => overrideSchema);
  }

  /**
   * Gives a setting a value, for one language or for all, until every holder has released it. Resolves to nothing if
   * the user's settings cannot be written, or if the workspace's settings overrule them.
   */
  hold(key: string, value: unknown, languageId?: string): Promise<Release | undefined> {
    const id = JSON.stringify([key, languageId]);
    return this.inTurn(async () => {
      const holding = this.held.get(id) ?? (await this.begin(id, { key, languageId, value }));
      if (!holding) return undefined;
      holding.users++;
      return () => this.inTurn(async () => (--holding.users === 0 ? this.end(id, holding.override) : undefined));
    });
  }

  /** Takes back what a killed window had changed. */
  recover(): Promise<void> {
    return this.inTurn(() =>
      this.leftovers.recover('anyWorkspace', async (overrides) => {
        for (const override of overrides) await takeBack(override);
      }),
    );
  }

  private async begin(id: string, wanted: Override) {
    const { key, languageId, value } = wanted;
    const found = settingsOf(wanted).inspect(key);
    const stronger =
      languageId === undefined
        ? found?.workspaceValue
        : (found?.workspaceFolderLanguageValue ?? found?.workspaceLanguageValue);
    if (stronger !== undefined && stronger !== value) return undefined;

    const holding = { override: { ...wanted, previous: usersValueOf(wanted) }, users: 0 };
    this.held.set(id, holding);
    try {
      await this.note();
      await write(wanted, value);
      return holding;
    } catch (error) {
      this.log.warn(`Could not change the setting ${key}: ${messageOf(error)}`);
      await this.end(id, holding.override);
      return undefined;
    }
  }

  private async end(id: string, override: Override): Promise<void> {
    try {
      await takeBack(override);
      this.held.delete(id);
      await this.note();
    } catch (error) {
      this.log.error(`Could not put the setting ${override.key} back: ${messageOf(error)}`);
    }
  }

  private note(): Promise<void> {
    return this.leftovers.write([...this.held.values()].map(({ override }) => override));
  }
}

async function takeBack(override: Override): Promise<void> {
  // Otherwise the user has chosen a value meanwhile.
  if (usersValueOf(override) !== override.value) return;
  await write(override, override.previous);
  if (override.languageId === undefined) return;

  // VS Code leaves the language's empty block behind.
  const block = `[${override.languageId}]`;
  const rest = vscode.workspace.getConfiguration().inspect(block)?.globalValue;
  if (rest === undefined || (isObject(rest) && Object.keys(rest).length === 0))
    await vscode.workspace.getConfiguration().update(block, undefined, vscode.ConfigurationTarget.Global);
}

function write(override: Override, value: unknown): Thenable<void> {
  const isForLanguage = override.languageId !== undefined;
  return settingsOf(override).update(override.key, value, vscode.ConfigurationTarget.Global, isForLanguage);
}

function usersValueOf(override: Override): unknown {
  const found = settingsOf(override).inspect(override.key);
  return override.languageId === undefined ? found?.globalValue : found?.globalLanguageValue;
}

function settingsOf({ languageId }: Override): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration(undefined, languageId === undefined ? undefined : { languageId });
}
