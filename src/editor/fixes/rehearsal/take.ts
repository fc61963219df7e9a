import type * as vscode from 'vscode';
import type { Resource } from '../../../core/markers/resource';
import { editsBack, editsBetween } from '../../../core/text/difference';
import type { TextEdit } from '../../../core/text/range';
import type { TextSnapshot } from '../../host/texts';

/** What a rehearsal has done to one document. */
export class Take {
  /** The text that the rehearsal has put in the document. */
  shown: string;
  /** That text with the last edits too, which need not be shown since nothing follows them. */
  result: string;
  /** Someone else has edited or saved the document, so the rehearsal cannot go on in it. */
  isInterrupted = false;
  /** A fix for another file has edited it, so it stays as it is until all files are done. */
  isShared = false;
  /** Set once the document is being given its own text back. */
  takingBack: Promise<void> | undefined;

  constructor(
    readonly document: vscode.TextDocument,
    readonly resource: Resource,
    readonly original: TextSnapshot,
    readonly wasDirty: boolean,
  ) {
    this.shown = this.result = original.text;
  }

  get isAltered(): boolean {
    return this.shown !== this.original.text;
  }

  /** From the original text to the result. */
  edits(): TextEdit[] {
    return editsBetween(this.original.text, this.result);
  }

  /** Take the rehearsal out of the document, and leave in what the user has typed meanwhile. */
  editsBack(): TextEdit[] {
    return editsBack(this.original.text, this.shown, this.document.getText());
  }
}
