import { createHash } from 'node:crypto';
import { applyEdits } from '../../../core/model/text/applyEdits';
import { editsBack, editsBetween } from '../../../core/model/text/difference';
import type { TextEdit } from '../../../core/model/text/range';

export const hashOf = (text: string): string => createHash('sha256').update(text).digest('base64').slice(0, 16);

/** Keeps the rehearsal's changes to a text apart from everyone else's. */
export class RehearsedText {
  /** The user's own text with the rehearsal's changes. */
  shown: string;
  /** The hashes of every text so far that was `own` plus only rehearsed changes. */
  readonly hashes = new Set<string>();
  private latest: string;

  constructor(public own: string) {
    this.shown = this.latest = own;
  }

  get isAltered(): boolean {
    return this.shown !== this.own;
  }

  /** Whether someone has edited inside a rehearsed change, which `editsBack` then leaves in. */
  get isMixed(): boolean {
    return this.latest !== this.shown && this.editsBack().length < editsBetween(this.shown, this.own).length;
  }

  noteRehearsed(text: string): void {
    if (this.latest !== this.shown) {
      this.own = applyEdits(this.latest, this.editsBack());
      this.hashes.clear();
    }
    this.shown = this.latest = text;
    this.hashes.add(hashOf(text));
  }

  noteOther(text: string): void {
    this.latest = text;
    // Undo and redo go through the earlier texts.
    if (text === this.own || this.hashes.has(hashOf(text))) this.shown = text;
  }

  /** The edits that remove the rehearsed changes from the latest text, and keep everyone else's changes. */
  editsBack(): TextEdit[] {
    return editsBack(this.own, this.shown, this.latest);
  }
}
