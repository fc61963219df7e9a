import * as vscode from 'vscode';
import { serialQueue } from '../../../core/concurrency';
import type { Resource } from '../../../core/model/markers/resource';
import { applyEdits } from '../../../core/model/text/applyEdits';
import { editsBetween } from '../../../core/model/text/difference';
import type { TextEdit } from '../../../core/model/text/range';
import { editDocument } from '../../host/edits';
import type { TextSnapshot } from '../../host/fileTexts';
import { warn } from '../../host/messages';
import { RehearsedText } from './rehearsedText';
import { watchForUndo } from './strayFixWarnings';

/** What a rehearsal has done to one document. */
export class DocumentDraft {
  text: RehearsedText;
  /** The text after the last accepted fix. The document may lack the final edits, since no fix depends on them. */
  result: string;
  /** Someone else has changed, saved or closed the document, so the rehearsal in it is over. */
  isInterrupted = false;
  /** A fix for another file has edited this document, so it is not reverted until all files are done. */
  isShared = false;
  /** The document has a change that may be the user's or a fix's. Such a change is kept. */
  isInDoubt = false;
  isTakingBack = false;
  /** As of the document's last event. */
  isDirty: boolean;
  private readonly inTurn = serialQueue();

  constructor(
    readonly document: vscode.TextDocument,
    readonly resource: Resource,
    readonly original: TextSnapshot,
    readonly wasDirty: boolean,
  ) {
    this.text = new RehearsedText((this.result = original.text));
    this.isDirty = document.isDirty;
  }

  get isAltered(): boolean {
    return this.text.isAltered;
  }

  /** From the original text to the result. */
  edits(): TextEdit[] {
    return editsBetween(this.original.text, this.result);
  }

  /** Reverts the rehearsed changes, and warns if some may be left. */
  takeBack(): Promise<void> {
    return this.inTurn(async () => {
      this.isTakingBack = true;
      // VS Code refuses an edit that a keystroke has overtaken.
      for (let tries = 0; this.isAltered && !this.document.isClosed && tries < 5; tries++) await this.tryTakingBack();
      this.isTakingBack = false;
      if ((this.isInDoubt || this.isAltered) && !this.document.isClosed) warnOfInterruptedFix([this.document]);
      this.isInDoubt = false;
    });
  }

  private async tryTakingBack(): Promise<void> {
    const { document, text } = this;
    const before = document.getText();
    text.noteOther(before);
    const edits = text.editsBack();
    if (!(await editDocument(document, edits).catch(() => false))) return;
    this.isInDoubt ||= text.isMixed;
    const after = applyEdits(before, edits);
    if (edits.length > 0) watchForUndo(document, text, before, after);
    this.text = new RehearsedText(after);
    this.text.noteOther(document.getText());
  }
}

export function warnOfInterruptedFix(documents: readonly vscode.TextDocument[]): void {
  const names = documents.map(({ uri }) => vscode.workspace.asRelativePath(uri)).join(', ');
  void warn(`A fix was interrupted. Check the latest edits in ${names}: some may be from it.`);
}
