import { createHash } from 'node:crypto';
import * as vscode from 'vscode';
import { getOrCreate } from '../../../core/collections';
import { messageOf } from '../../../core/unknowns';
import type { Debounced } from '../../host/activity';
import { setText } from '../../host/edits';
import { Front } from '../../host/front';
import type { Host } from '../../host/host';
import { Leftovers } from '../../host/leftovers';
import { warn } from '../../host/messages';
import type { Release } from '../../host/temporarySettings';
import { noteSchema, type Note } from './noteSchema';
import type { Take } from './take';

/** So soon after a kill, a text that the notes do not know is from the step that was under way, and not the user's. */
const RECENT_MILLISECONDS = 120_000;

const leftoversOf = ({ context }: Host): Leftovers<Note> => new Leftovers(context, 'rehearsal-1', () => noteSchema);
const hashOf = (text: string): string => createHash('sha256').update(text).digest('base64').slice(0, 16);

/** Keeps rehearsed text off the disk: auto save is paused, and a killed window leaves notes for `recoverRehearsals`. */
export class SafetyNet {
  private readonly leftovers: Leftovers<Note>;
  private readonly shown = new Map<Take, string[]>();
  private readonly pauses = new Map<string, Promise<Release | undefined>>();
  private readonly noting: Debounced;

  constructor(private readonly host: Host) {
    this.leftovers = leftoversOf(host);
    this.noting = host.activity.debounce(100, () => this.note());
  }

  /** Resolves to whether these documents may be edited now. */
  async cover(takes: readonly Take[]): Promise<boolean> {
    const added = takes.filter((take) => !this.shown.has(take));
    try {
      for (const take of added) this.shown.set(take, []);
      if (added.length > 0) await this.note();
    } catch (error) {
      for (const take of added) this.shown.delete(take);
      this.host.log.warn(`Fixes cannot be tried out, since no note can be kept of that: ${messageOf(error)}`);
      return false;
    }
    return (await Promise.all(takes.map(({ document }) => this.pauseAutoSave(document)))).every(Boolean);
  }

  noteShown(take: Take): void {
    this.shown.get(take)?.push(hashOf(take.shown));
    this.noting.schedule();
  }

  /** For documents that have their own text again. */
  async uncover(takes: readonly Take[]): Promise<void> {
    this.noting.dispose();
    if (takes.filter((take) => this.shown.delete(take)).length > 0) await this.note();
  }

  async resumeAutoSave(): Promise<void> {
    for (const pause of this.pauses.values()) await (await pause)?.();
    this.pauses.clear();
  }

  private async pauseAutoSave(document: vscode.TextDocument): Promise<boolean> {
    const isOff = (): boolean => vscode.workspace.getConfiguration('files', document).get('autoSave') === 'off';
    if (document.isUntitled || isOff()) return true;
    await getOrCreate(this.pauses, document.languageId, (id) =>
      this.host.temporarySettings.hold('files.autoSave', 'off', id),
    );
    return isOff();
  }

  private note(): Promise<void> {
    return this.leftovers.write(
      [...this.shown].map(([{ document, wasDirty, original }, shown]) => ({
        uri: String(document.uri),
        unsaved: wasDirty ? original.text : undefined,
        shown,
        time: Date.now(),
      })),
    );
  }
}

/** VS Code brings unsaved text back after a kill, and with it the fixes that were only being tried out. */
export function recoverRehearsals(host: Host): Promise<void> {
  return leftoversOf(host).recover('thisWorkspace', async (notes) => {
    const front = new Front();
    const doubtful: string[] = [];
    for (const { uri, unsaved, shown, time } of notes) {
      const opening = vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
      const document = await Promise.resolve(opening).catch(() => undefined);
      if (!document?.isDirty || document.getText() === unsaved) continue;
      const original = unsaved ?? (await host.texts.readFile(host.texts.resourceOf(document)));
      const isOurs = shown.includes(hashOf(document.getText())) || Date.now() - time < RECENT_MILLISECONDS;
      if (typeof original !== 'string' || (!isOurs && document.getText() !== original)) {
        doubtful.push(vscode.workspace.asRelativePath(document.uri));
      } else if ((await setText(document, original)) && unsaved === undefined) {
        await front.revert(document);
      }
    }
    await front.restore();
    if (doubtful.length > 0)
      void warn(`A fix was interrupted. Check the unsaved edits in ${doubtful.join(', ')}: some may be from it.`);
  });
}
