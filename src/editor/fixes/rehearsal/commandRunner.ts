import type * as vscode from 'vscode';
import { SILENT_JOB, type Job } from '../../host/jobs';
import { toEditorRange } from '../../host/ranges';
import { after, waitUntil } from '../../host/waiting';
import type { CodeActionAnswer } from '../codeActions/codeActionCache';
import { isOnlyCommand, namesDocument, type OfferedAction } from '../codeActions/offeredAction';
import { EFFECT_MILLISECONDS, execute, type PickedAction } from '../codeActions/pickedAction';
import type { DocumentDraft } from './documentDraft';
import type { RehearsedDocuments } from './rehearsedDocuments';
import type { StepRecording } from './stepRecording';

const RESOLVE_EFFECT_MILLISECONDS = 300;

/** What is known about a fix's command from trying it. */
export type CommandBehaviour =
  | 'unknown'
  /** Its changes are edits of documents, which can be recorded. */
  | 'recordable'
  /** Its command has changed nothing on its first try. */
  | 'idle'
  /** It cannot be tried out: it acts on the disk or elsewhere, or its edits could get saved. */
  | 'unsafe'
  /** Resolving it makes another action edit the file. */
  | 'harmful';

/** Runs another extension's action during a rehearsal, when that is the only way to learn what it changes. */
export class CommandRunner {
  behaviour: CommandBehaviour = 'unknown';
  /** Whether resolving has proved to add nothing to the action's command, and so can be skipped. */
  isPlainCommand = false;
  private hasResolved = false;

  constructor(
    private readonly picked: PickedAction,
    private readonly documents: RehearsedDocuments,
  ) {}

  /** The resolved action, and the drafts that resolving alone has changed. */
  async resolve(
    lazy: OfferedAction,
    answer: CodeActionAnswer,
    draft: DocumentDraft,
    job: Job,
  ): Promise<{ offer: OfferedAction; changed: DocumentDraft[] }> {
    let result = { offer: lazy, resolvedOthers: false };
    const { changed, recording } = await this.documents.record(
      draft,
      toEditorRange(answer.problem.range),
      async (recording) => {
        result = await this.picked.resolve(lazy, answer, job);
        // A provider need not await the edit that it makes.
        const mayEdit = !this.hasResolved || (this.behaviour === 'recordable' && !result.offer.command);
        await whenChanged(recording, mayEdit ? RESOLVE_EFFECT_MILLISECONDS : -1);
        this.hasResolved = true;
      },
    );
    if (recording.changed.size > 0 && result.resolvedOthers && (changed.length > 0 || recording.hasTouchedDisk))
      this.behaviour = 'harmful';
    else if (recording.changed.size > 0) this.learnFrom(recording, changed);
    this.isPlainCommand = recording.changed.size === 0 && !!lazy.command && isOnlyCommand(result.offer);
    return { offer: result.offer, changed };
  }

  /** Call before requesting the action, since its command may be valid only until the next request. */
  async getReady({ command }: OfferedAction, draft: DocumentDraft, answer: CodeActionAnswer): Promise<boolean> {
    if (!(await this.documents.secure([draft]))) this.behaviour = 'unsafe';
    if (this.behaviour === 'unsafe') return false;
    // A command with no file argument uses the active editor, as it would from the light bulb.
    if (command && namesDocument(command, draft.document)) return true;
    return this.documents.editorSwitch.show(draft.document, toEditorRange(answer.problem.range));
  }

  /** Resolves to the documents that the command has changed. */
  async run(
    command: vscode.Command,
    draft: DocumentDraft,
    { problem }: CodeActionAnswer,
    isFixed: () => boolean,
  ): Promise<DocumentDraft[]> {
    const { changed, recording } = await this.documents.record(
      draft,
      toEditorRange(problem.range),
      async (recording) => {
        await execute(command);
        await whenChanged(recording, EFFECT_MILLISECONDS, () => recording.hasTouchedDisk || draft.isInterrupted);
      },
    );
    this.learnFrom(recording, changed);
    if (this.behaviour === 'unknown' && !recording.isVoid) this.behaviour = isFixed() ? 'unsafe' : 'idle';
    return changed;
  }

  private learnFrom({ hasTouchedDisk, wasSaved }: StepRecording, changed: readonly DocumentDraft[]): void {
    // If the command has run before without saving, the save was the user's.
    if (hasTouchedDisk || (wasSaved && this.behaviour === 'unknown')) this.behaviour = 'unsafe';
    else if (changed.length > 0) this.behaviour = 'recordable';
  }
}

function whenChanged({ changed }: StepRecording, milliseconds: number, isEnough = () => false): Promise<boolean> {
  return waitUntil(() => changed.size > 0 || isEnough(), after(milliseconds), SILENT_JOB.signal);
}
