import * as vscode from 'vscode';
import { foreignDiagnostics } from '../../host/diagnostics';
import { Lifetime } from '../../host/lifetime';
import type { Answers } from './answers';

/** Tracks when some documents' diagnostics last changed. Ignores repeats, which some servers send for a long time. */
export class News extends Lifetime {
  at = Date.now();
  private readonly summaries = new Map<string, string>();

  constructor(
    documents: readonly vscode.TextDocument[],
    private readonly publishes: Answers,
  ) {
    super();
    const byUri = new Map(documents.map((document) => [document.uri.toString(), document]));
    for (const document of documents) this.observe(document);
    this.own(
      vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        for (const document of uris.map((uri) => byUri.get(uri.toString()))) if (document) this.observe(document);
      }),
    );
  }

  get silence(): number {
    return Date.now() - this.at;
  }

  observe(document: vscode.TextDocument): void {
    const { uri, version } = document;
    const problems = foreignDiagnostics(uri).map(({ message, range }) => [message, range.start.line]);
    const summary = JSON.stringify([version, this.publishes.of(document).hasAnswer, problems]);
    if (this.summaries.get(uri.toString()) !== summary) this.at = Date.now();
    this.summaries.set(uri.toString(), summary);
  }
}
