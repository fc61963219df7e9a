import * as vscode from 'vscode';
import * as z from 'zod';
import { CrashNotes } from './crashNotes';

/** A setting that version 0.2 changed temporarily. */
const overrideSchema = z.object({
  key: z.string(),
  languageId: z.string().optional(),
  value: z.unknown(),
  previous: z.unknown().optional(),
});

/** Version 0.2 changed user settings temporarily. This restores those that a killed window left changed. */
export function recoverSettings(context: vscode.ExtensionContext): Promise<void> {
  const crashNotes = new CrashNotes(context, 'settings-1', overrideSchema);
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
