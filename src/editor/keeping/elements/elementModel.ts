import * as vscode from 'vscode';
import { ELEMENT_KINDS, type Handle } from '../../../core/keeping/elements/elementHandle';
import { Outline, OutlineCache, type Body, type SourceSymbol } from '../../../core/keeping/elements/outline';
import type { Resource } from '../../../core/model/markers/resource';
import { splitLines } from '../../../core/model/text/lines';
import type { Position } from '../../../core/model/text/range';
import { messageOf } from '../../../core/unknownValues';
import type { Host } from '../../host/host';
import { Lifetime } from '../../host/lifetime';
import { fromEditorRange } from '../../host/ranges';
import { StartingLanguages } from './startingLanguages';

const MAX_CACHED_ELEMENTS = 50_000;
/** How often the symbols are requested while the text keeps changing before they arrive. */
const MAX_ATTEMPTS = 3;

type EditorSymbol = vscode.DocumentSymbol | vscode.SymbolInformation;

/**
 * The source elements of files, from their language's document symbols. Every answer is of the text as it is when the
 * promise resolves, unsaved edits included. Asking about a closed file loads it, without a tab.
 */
export class ElementModel extends Lifetime {
  private readonly cache = new OutlineCache<vscode.TextDocument>(MAX_CACHED_ELEMENTS);
  private readonly starting = new StartingLanguages();

  constructor(private readonly host: Host) {
    super();
    // Also fires when a document's language changes.
    this.own(vscode.workspace.onDidCloseTextDocument((document) => this.cache.delete(document)));
  }

  /** The innermost element at a position. */
  async elementAt(resource: Resource, position: Position): Promise<Body | undefined> {
    return (await this.outlineOf(resource))?.at(position);
  }

  /** Undefined if the file has no such element now. */
  async bodyOf(resource: Resource, handle: Handle): Promise<Body | undefined> {
    return (await this.outlineOf(resource))?.bodyOf(handle);
  }

  /** Undefined for what is not a text file, or a text that keeps changing. */
  async outlineOf(resource: Resource): Promise<Outline | undefined> {
    const document = await this.load(resource);
    for (let attempt = 0; document && attempt < MAX_ATTEMPTS; attempt++) {
      const outline = await this.reconcile(document);
      if (outline) return outline;
    }
    return undefined;
  }

  async load(resource: Resource): Promise<vscode.TextDocument | undefined> {
    const { texts } = this.host;
    const uri = texts.uriOf(resource);
    // Loading an untitled document that was closed would make a new one.
    if (texts.documentOf(resource) || uri.scheme === 'untitled') return texts.documentOf(resource);
    return Promise.resolve(vscode.workspace.openTextDocument(uri)).catch(() => undefined);
  }

  /** The outline of a document's current version. Undefined if an edit came before the symbols did. */
  reconcile(document: vscode.TextDocument): Promise<Outline | undefined> {
    return this.starting.waitFor(document.languageId, () => this.build(document));
  }

  private async build(document: vscode.TextDocument): Promise<Outline | undefined> {
    const { version, languageId } = document;
    const cached = this.cache.get(document);
    if (cached?.version === version) return cached;
    const symbols = await this.symbolsOf(document);
    if (document.isClosed || document.version !== version || document.languageId !== languageId) return undefined;
    // A server that is still starting gives no symbols either, so that answer is not kept.
    if (symbols.length === 0) return new Outline([], [], version);
    const outline = new Outline(symbols.map(sourceSymbolOf), splitLines(document.getText()), version);
    this.cache.set(document, outline);
    return outline;
  }

  private async symbolsOf({ uri }: vscode.TextDocument): Promise<EditorSymbol[]> {
    try {
      const command = 'vscode.executeDocumentSymbolProvider';
      return (await vscode.commands.executeCommand<EditorSymbol[] | undefined>(command, uri)) ?? [];
    } catch (error) {
      this.host.log.debug(`No symbols for ${uri.toString()}: ${messageOf(error)}`);
      return [];
    }
  }
}

function sourceSymbolOf(symbol: EditorSymbol): SourceSymbol {
  const isTree = 'range' in symbol;
  return {
    name: symbol.name,
    kind: ELEMENT_KINDS.at(symbol.kind) ?? 'object',
    range: fromEditorRange(isTree ? symbol.range : symbol.location.range),
    nameRange: isTree ? fromEditorRange(symbol.selectionRange) : undefined,
    containerName: 'containerName' in symbol ? symbol.containerName : undefined,
    children: isTree ? symbol.children.map(sourceSymbolOf) : undefined,
  };
}
