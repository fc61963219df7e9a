import * as vscode from 'vscode';
import { Leftovers } from './leftovers';
import { overrideSchema } from './overrideSchema';

/** Version 0.2 changed user settings temporarily. This restores those that a killed window left changed. */
export function recoverSettings(context: vscode.ExtensionContext): Promise<void> {
  const crashNotes = new Leftovers(context, 'settings-1', () => overrideSchema);
  return crashNotes.recover('anyWorkspace', async (overrides, isAbandoned) => {
    if (!(await isAbandoned)) return;
    for (const { key, languageId, value, previous } of overrides) {
      const isForLanguage = languageId !== undefined;
      const settings = vscode.workspace.getConfiguration(undefined, isForLanguage ? { languageId } : undefined);
      // Otherwise the user has chosen a value meanwhile.
      if (settings.inspect(key)?.[isForLanguage ? 'globalLanguageValue' : 'globalValue'] !== value) continue;
      // A language's block stays even if it is now empty, since it may hold comments.
      await settings.update(key, previous, vscode.ConfigurationTarget.Global, isForLanguage);
    }
  });
}
