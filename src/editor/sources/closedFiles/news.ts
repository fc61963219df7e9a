import * as vscode from 'vscode';
import { foreignDiagnostics } from '../../host/diagnostics';
import { Lifetime } from '../../host/lifetime';
import type { Answers } from './answers';

/** Tells when some documents last got news. A repeated answer is none: some servers repeat theirs for a long time. */
export class News extends Lifetime {
  lastAt = Date.now();
  private readonly states = new Map<string, string>();

  constructor(
    documents: readonly vscode.TextDocument[],
    private readonly answers: Answers,
  ) {
    super();
    const byUri = new Map(documents.map((document) => [document.uri.toString(), document]));
    for (const document of documents) this.look(document);
    this.own(
      vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        for (const document of uris.map((uri) => byUri.get(uri.toString()))) if (document) this.look(document);
      }),
    );
  }

  get silence(): number {
    return Date.now() - this.lastAt;
  }

  look(document: vscode.TextDocument): void {
    const { uri, version } = document;
    const problems = foreignDiagnostics(uri).map(({ message, range }) => [message, range.start.line]);
    const state = JSON.stringify([version, this.answers.of(document).hasAnswer, problems]);
    if (this.states.get(uri.toString()) !== state) this.lastAt = Date.now();
    this.states.set(uri.toString(), state);
  }
}
