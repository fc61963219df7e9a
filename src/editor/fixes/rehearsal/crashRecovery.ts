import * as vscode from 'vscode';
import { messageOf } from '../../../core/unknownValues';
import { ActiveEditorSwitch } from '../../host/activeEditorSwitch';
import type { Debounced } from '../../host/backgroundActivity';
import { CrashNotes } from '../../host/crashNotes';
import { setText } from '../../host/edits';
import type { Host } from '../../host/host';
import { Lifetime } from '../../host/lifetime';
import { warnOfInterruptedFix, type DocumentDraft } from './documentDraft';
import { noteSchema, type RehearsalNote } from './noteSchema';
import { hashOf } from './rehearsedText';

const crashNotesOf = ({ context }: Host): CrashNotes<RehearsalNote> =>
  new CrashNotes(context, 'rehearsal-2', noteSchema, { isRenewed: true });

/** Keeps notes of the rehearsed texts for `recoverRehearsals`, in case the window is killed. */
export class RehearsalNotes extends Lifetime {
  private readonly crashNotes: CrashNotes<RehearsalNote>;
  private readonly tracked = new Set<DocumentDraft>();
  readonly writing: Debounced;

  constructor(private readonly host: Host) {
    super();
    this.crashNotes = crashNotesOf(host);
    this.writing = this.own(host.activity.debounce(100, () => this.write()));
    this.own(this.crashNotes.keepRenewing());
  }

  /** Resolves to whether these documents may be edited now. */
  async add(drafts: readonly DocumentDraft[]): Promise<boolean> {
    const added = drafts.filter((draft) => !this.tracked.has(draft));
    try {
      for (const draft of added) this.tracked.add(draft);
      if (added.length > 0) await this.write();
      return true;
    } catch (error) {
      for (const draft of added) this.tracked.delete(draft);
      this.host.log.warn(`Fixes cannot be tried out, since no note can be kept of that: ${messageOf(error)}`);
      return false;
    }
  }

  /** Call once the documents have their original text back. */
  async remove(drafts: readonly DocumentDraft[]): Promise<void> {
    if (drafts.filter((draft) => this.tracked.delete(draft)).length > 0) await this.write();
  }

  private write(): Promise<void> {
    return this.crashNotes.write(
      [...this.tracked]
        .filter(({ isInterrupted, isAltered }) => isAltered || !isInterrupted)
        .map(({ document, wasDirty, original, text }) => ({
          uri: String(document.uri),
          unsaved: wasDirty || text.own !== original.text ? text.own : undefined,
          shown: [...text.hashes],
        })),
    );
  }
}

/** VS Code brings unsaved text back after a kill, and with it the fixes that were only being tried out. */
export async function recoverRehearsals(host: Host): Promise<void> {
  for (const crashNotes of [new CrashNotes(host.context, 'rehearsal-1', noteSchema), crashNotesOf(host)]) {
    await crashNotes.recover('thisWorkspace', async (notes, isAbandoned) => {
      // Also restore for a live window's notes: in a browser, a second window copies the first one's unsaved text.
      const doubtful = await restoreDocuments(host, notes);
      if (doubtful.length > 0 && (await isAbandoned)) warnOfInterruptedFix(doubtful);
    });
  }
}

/** Replaces only texts that match a note. Resolves to the documents that have some other unsaved text. */
async function restoreDocuments({ texts }: Host, notes: readonly RehearsalNote[]): Promise<vscode.TextDocument[]> {
  const editorSwitch = new ActiveEditorSwitch();
  const doubtful: vscode.TextDocument[] = [];
  for (const { uri, unsaved, shown } of notes) {
    const opening = vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    const document = await Promise.resolve(opening).catch(() => undefined);
    if (!document?.isDirty || document.getText() === unsaved) continue;
    const own = unsaved ?? (await texts.readFile(texts.resourceOf(document)));
    const isKnown = document.getText() === own || shown.includes(hashOf(document.getText()));
    if (typeof own !== 'string' || !isKnown || !(await setText(document, own))) doubtful.push(document);
    else if (unsaved === undefined && document.getText() === own) await editorSwitch.revert(document);
  }
  await editorSwitch.restore();
  return doubtful;
}
