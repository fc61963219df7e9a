import * as vscode from 'vscode';
import { rangeKey, type Range } from '../../../core/model/text/range';
import { fromEditorRange, toEditorRange } from '../../host/ranges';
import { answerOf, answerTimeout } from '../../host/waiting';
import type { RawAction } from './offeredAction';

export interface CodeActionRequest {
  readonly uri: vscode.Uri;
  readonly range: Range;
  /** Only actions of this kind. */
  readonly kind: string | undefined;
  /** How many of the first actions to resolve. */
  readonly resolveCount?: number;
}

/** Asks VS Code for code actions, with a timeout. */
export class CodeActionRequests {
  private readonly pending = new Map<string, number>();
  private lastAnswer = 0;

  /** Lets our own light bulb recognise our requests, which it need not answer. */
  isPending(uri: vscode.Uri, range: vscode.Range): boolean {
    return this.pending.has(keyOf(uri, fromEditorRange(range)));
  }

  async send({ uri, range, kind, resolveCount }: CodeActionRequest, signal: AbortSignal): Promise<RawAction[]> {
    const key = keyOf(uri, range);
    const limit = answerTimeout();
    const sent = Date.now();
    this.pending.set(key, (this.pending.get(key) ?? 0) + 1);
    try {
      const args = [uri, toEditorRange(range), kind, resolveCount];
      const asking = vscode.commands.executeCommand<RawAction[]>('vscode.executeCodeActionProvider', ...args);
      // A server answers requests in order, so the timeout restarts with every answer.
      const actions = await answerOf(asking, () => Date.now() - Math.max(sent, this.lastAnswer) > limit, signal);
      this.lastAnswer = Date.now();
      return actions;
    } finally {
      const left = (this.pending.get(key) ?? 1) - 1;
      if (left > 0) this.pending.set(key, left);
      else this.pending.delete(key);
    }
  }
}

function keyOf(uri: vscode.Uri, range: Range): string {
  return `${uri.toString()} ${rangeKey(range)}`;
}
