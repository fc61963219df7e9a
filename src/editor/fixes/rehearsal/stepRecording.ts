import * as vscode from 'vscode';
import { isCell } from '../../host/notebooks';
import type { DocumentDraft } from './documentDraft';

/** A change at the cursor, which may be the user's. */
interface PendingChange {
  readonly draft: DocumentDraft;
  readonly text: string;
  readonly isAtProblem: boolean;
  readonly isDoubtful: boolean;
}

/** The changes during one step of a rehearsal. VS Code does not say who made a change, so this class infers it. */
export class StepRecording {
  readonly changed = new Set<vscode.TextDocument>();
  /** Other files were saved, created, renamed or deleted, which no rehearsal can take back. */
  hasTouchedDisk = false;
  /** A document of the rehearsal was saved or reread, by the step or by someone else. */
  wasSaved = false;
  /** The step is discarded, and the rehearsal in its documents is over. */
  isVoid = false;
  private pending: PendingChange | undefined;

  /** @param problem its range in the target. Absent for our own edits, which VS Code refuses after a keystroke. */
  constructor(
    readonly target: DocumentDraft,
    private readonly problem: vscode.Range | undefined,
    private readonly onUsersChange: (draft: DocumentDraft) => void,
  ) {}

  get hasPending(): boolean {
    return this.pending !== undefined;
  }

  add({ document, contentChanges }: vscode.TextDocumentChangeEvent, draft: DocumentDraft | undefined): void {
    const editor = vscode.window.activeTextEditor;
    const cursors = editor?.document === document ? editor.selections : [];
    const isAtCursor = contentChanges.some(({ range }) => cursors.some((cursor) => cursor.intersection(range)));
    const isAlone = !this.changed.has(document);
    if (draft || (!isAtCursor && isFile(document))) this.changed.add(document);
    if (!draft) return;

    const { pending, problem } = this;
    if (pending?.draft === draft || isAtCursor)
      this.attribute(pending?.draft === draft && !pending.isAtProblem ? 'doubtful' : 'step');
    const text = document.getText();
    if (!isAtCursor) {
      draft.text.noteRehearsed(text);
      return;
    }
    const place = draft === this.target ? problem : undefined;
    const isAtProblem = !problem || contentChanges.some(({ range }) => place?.intersection(range));
    // A change that removes the whole problem counts as the fix, whoever made it.
    const mayBeKey = contentChanges.every((one) => isLikeKey(one, cursors) && !(place && one.range.contains(place)));
    this.pending = { draft, text, isAtProblem, isDoubtful: !!problem && (mayBeKey || (!isAlone && !isAtProblem)) };
  }

  /** Typing, pasting and cutting are each followed by this event. */
  onSelection({ textEditor, kind }: vscode.TextEditorSelectionChangeEvent): void {
    const isKeyboard = kind === vscode.TextEditorSelectionChangeKind.Keyboard;
    if (isKeyboard && textEditor.document === this.pending?.draft.document) this.attribute('user');
  }

  /** Attributes the last change at the cursor. A doubtful change is never attributed to the step. */
  attribute(whose: 'step' | 'user' | 'doubtful'): void {
    if (!this.pending) return;
    const { draft, text, isDoubtful } = this.pending;
    this.pending = undefined;
    if (whose === 'step' && !isDoubtful) {
      draft.text.noteRehearsed(text);
      return;
    }
    draft.isInDoubt ||= whose !== 'user';
    draft.text.noteOther(text);
    this.onUsersChange(draft);
  }
}

/** Backspace, Delete and Tab are not reported as coming from the keyboard. */
function isLikeKey({ range, text }: vscode.TextDocumentContentChangeEvent, cursors: readonly vscode.Range[]): boolean {
  const isAt = (cursor: vscode.Range): boolean =>
    cursor.isEmpty ? range.start.isEqual(cursor.start) || range.end.isEqual(cursor.end) : range.isEqual(cursor);
  return (text === '' || (range.isEmpty && /^[ \t]+$/.test(text))) && cursors.some(isAt);
}

/** The Output panel, the chat box and the like are documents too. */
export function isFile(document: vscode.TextDocument): boolean {
  return document.isUntitled || isCell(document) || !!vscode.workspace.fs.isWritableFileSystem(document.uri.scheme);
}
