import * as vscode from 'vscode';
import { candidatesAmong, pickLike } from '../../../core/fixes/actionTitles';
import { SILENT_JOB, type Job } from '../../host/jobs';
import { after, answerOf, answerTimeout } from '../../host/waiting';
import { NOT_THIS_FIX, SEVERAL_FIXES } from '../resolution';
import type { CodeActionAnswer, CodeActionCache } from './codeActionCache';
import { asAction, type OfferedAction } from './offeredAction';

/** How long after a command its edit may still arrive. */
export const EFFECT_MILLISECONDS = 2000;
export const CHANGED_NOTHING = 'Its command changed nothing.';
export const NOT_IN_FRONT = 'Its file could not be brought to the front.';

/** The quick fix that the user has picked. Finds and resolves the matching action for each problem. */
export class PickedAction {
  /** By name, the user's choice among several similar fixes. */
  private readonly choices = new Map<string, OfferedAction>();

  constructor(
    readonly model: OfferedAction,
    private readonly cache: CodeActionCache,
  ) {}

  /** The action that is like the model, or why there is none. */
  offerIn({ offers, subject }: CodeActionAnswer): OfferedAction | string {
    const offer = pickLike(offers, this.choices.get(subject) ?? this.model);
    if (typeof offer !== 'string') return offer;
    return offer === 'none' ? NOT_THIS_FIX : SEVERAL_FIXES;
  }

  candidatesIn({ offers }: CodeActionAnswer): OfferedAction[] {
    return candidatesAmong(offers, this.model);
  }

  choose(subject: string, offer: OfferedAction): void {
    this.choices.set(subject, offer);
  }

  /** Resolves an action. VS Code can only resolve the first N actions, so the request is narrowed to its kind. */
  async resolve(
    offer: OfferedAction,
    answer: CodeActionAnswer,
    job: Job,
  ): Promise<{ offer: OfferedAction; resolvedOthers: boolean }> {
    const { cache } = this;
    const request = { ...answer.request, kind: offer.kind };
    const listed = (await cache.requests.send(request, job.signal)).map(asAction);
    const index = listed.findIndex(({ title }) => title === offer.title);
    if (index < 0) throw new Error(NOT_THIS_FIX);
    // Several actions may have this title, and the first may belong to a neighbouring problem.
    const count = listed.findLastIndex(({ title }) => title === offer.title) + 1;
    const resolved = await cache.requests.send({ ...request, resolveCount: count }, job.signal);
    const results = cache.offersIn(resolved.slice(index, count), answer.subject);
    const result = nearest(
      results.filter(({ title }) => title === offer.title),
      answer,
    );
    if (!result) throw new Error(NOT_THIS_FIX);
    return {
      offer: result,
      resolvedOthers: listed.slice(0, count).some(({ edit, title }) => !edit && title !== offer.title),
    };
  }
}

/** The action whose first edit is closest to where the problem starts. */
function nearest(
  offers: readonly OfferedAction[],
  { problem: { range } }: CodeActionAnswer,
): OfferedAction | undefined {
  const distance = ({ edits }: OfferedAction): number => {
    const start = edits?.[0]?.range ?? range;
    return Math.abs(start.startLine - range.startLine) * 1000 + Math.abs(start.startColumn - range.startColumn);
  };
  return offers.toSorted((a, b) => distance(a) - distance(b))[0];
}

/** Runs a command. This cannot be cancelled, since the command's edit would then arrive unnoticed. */
export function execute({ command, arguments: args = [] }: vscode.Command): Promise<unknown> {
  const running = vscode.commands.executeCommand(command, ...(args as unknown[]));
  return answerOf(running, after(answerTimeout()), SILENT_JOB.signal);
}
