import * as vscode from 'vscode';
import { messageOf } from '../../../core/unknowns';
import type { Debounced } from '../../host/activity';
import { setText } from '../../host/edits';
import { Front } from '../../host/front';
import type { Host } from '../../host/host';
import { Leftovers } from '../../host/leftovers';
import { Lifetime } from '../../host/lifetime';
import { noteSchema, type Note } from './noteSchema';
import { hashOf } from './rehearsedText';
import { warnOfRemains, type Take } from './take';

const leftoversOf = ({ context }: Host): Leftovers<Note> =>
  new Leftovers(context, 'rehearsal-2', () => noteSchema, { isRenewed: true });

/** Keeps notes of the rehearsed texts for `recoverRehearsals`, in case the window is killed. */
export class SafetyNet extends Lifetime {
  private readonly leftovers: Leftovers<Note>;
  private readonly covered = new Set<Take>();
  readonly noting: Debounced;

  constructor(private readonly host: Host) {
    super();
    this.leftovers = leftoversOf(host);
    this.noting = this.own(host.activity.debounce(100, () => this.note()));
    this.own(this.leftovers.keepRenewing());
  }

  /** Resolves to whether these documents may be edited now. */
  async cover(takes: readonly Take[]): Promise<boolean> {
    const added = takes.filter((take) => !this.covered.has(take));
    try {
      for (const take of added) this.covered.add(take);
      if (added.length > 0) await this.note();
      return true;
    } catch (error) {
      for (const take of added) this.covered.delete(take);
      this.host.log.warn(`Fixes cannot be tried out, since no note can be kept of that: ${messageOf(error)}`);
      return false;
    }
  }

  /** For documents that have their own text again. */
  async uncover(takes: readonly Take[]): Promise<void> {
    if (takes.filter((take) => this.covered.delete(take)).length > 0) await this.note();
  }

  private note(): Promise<void> {
    return this.leftovers.write(
      [...this.covered]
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
  for (const leftovers of [new Leftovers(host.context, 'rehearsal-1', () => noteSchema), leftoversOf(host)]) {
    await leftovers.recover('thisWorkspace', async (notes, isAbandoned) => {
      // Also for a live window's notes: in a browser, a second window gets a copy of the first one's unsaved text.
      const doubtful = await restoreDocuments(host, notes);
      if (doubtful.length > 0 && (await isAbandoned)) warnOfRemains(doubtful);
    });
  }
}

/** Replaces only texts that the notes know. Resolves to the documents that have some other unsaved text. */
async function restoreDocuments({ texts }: Host, notes: readonly Note[]): Promise<vscode.TextDocument[]> {
  const front = new Front();
  const doubtful: vscode.TextDocument[] = [];
  for (const { uri, unsaved, shown } of notes) {
    const opening = vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    const document = await Promise.resolve(opening).catch(() => undefined);
    if (!document?.isDirty || document.getText() === unsaved) continue;
    const own = unsaved ?? (await texts.readFile(texts.resourceOf(document)));
    const isKnown = document.getText() === own || shown.includes(hashOf(document.getText()));
    if (typeof own !== 'string' || !isKnown || !(await setText(document, own))) doubtful.push(document);
    else if (unsaved === undefined && document.getText() === own) await front.revert(document);
  }
  await front.restore();
  return doubtful;
}
