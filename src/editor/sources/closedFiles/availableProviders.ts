import * as vscode from 'vscode';
import { getOrCreate, memoize } from '../../../core/collections';
import { asProduced, isReported, type Marker } from '../../../core/model/markers/marker';
import { isInNotebook } from '../../../core/model/markers/notebookCells';
import { nameOf, type Resource } from '../../../core/model/markers/resource';
import type { Linter } from '../../../core/sources/tools/editorLinters';
import { ruleOf } from '../../../core/sources/tools/sourcesAndCodes';
import { isObject } from '../../../core/unknownValues';
import type { Host } from '../../host/host';
import { extensionsFor } from '../../host/waiting';
import type { PublishTracker } from './publishTracker';

/** Tells whether any extension could report problems, so that a fix never waits for one that is not there. */
export class AvailableProviders {
  constructor(
    private readonly host: Host,
    private readonly publishes: PublishTracker,
    /** Called before loading a file that the user has not opened. */
    private readonly onLoad: (file: Resource) => void,
  ) {}

  serves(language: string): boolean {
    if (this.publishes.answerTimesOf(language) || extensionsFor(language).length > 0) return true;
    return vscode.extensions.all.some(({ packageJSON }) => runsForOwnLanguage(packageJSON, language));
  }

  /** The linters that are installed, or that have reported problems through some other extension. */
  async availableAmong(linters: readonly Linter[]): Promise<Linter[]> {
    const present = await presentAmong(linters);
    return linters.filter((linter) => present.includes(linter) || this.hasReported(toolOf(linter.source)));
  }

  /** The tool findings that no extension could also report. Opens no tab. */
  async unservedAmong(markers: readonly Marker[]): Promise<Set<Marker>> {
    const mayReport = memoize((tool: string) => memoize((language: string) => this.mayReport(tool, language)));
    // One file stands for all with its ending, so that few are loaded.
    const languages = new Map<string, Promise<string | undefined>>();
    const unserved = new Set<Marker>();
    for (const marker of markers.filter(isReported)) {
      const { resource } = marker;
      const ending = nameOf(resource).replace(/^.*(?=\.)/, '');
      const language =
        this.host.texts.documentOf(resource)?.languageId ??
        (await getOrCreate(languages, ending, () => this.loadLanguageOf(resource)));
      if (language !== undefined && !(await mayReport(ruleOf(asProduced(marker)).tool)(language))) unserved.add(marker);
    }
    return unserved;
  }

  private async mayReport(tool: string, language: string): Promise<boolean> {
    const linters = this.publishes.lintersFor(language).filter(({ source }) => toolOf(source) === tool);
    if (linters.length > 0) return (await this.availableAmong(linters)).length > 0;
    if (this.serves(language) || this.hasReported(tool)) return true;
    // An extension that names no language may still have its tool's name in its commands.
    return (await vscode.commands.getCommands(true)).some((id) => id.toLowerCase().startsWith(`${tool}.`));
  }

  private hasReported(tool: string): boolean {
    return [...this.publishes.sources].some((source) => toolOf(source) === tool);
  }

  private async loadLanguageOf(file: Resource): Promise<string | undefined> {
    if (isInNotebook(file)) return undefined;
    this.onLoad(file);
    return vscode.workspace.openTextDocument(this.host.texts.uriOf(file)).then(
      ({ languageId }) => languageId,
      () => undefined,
    );
  }
}

/** VS Code starts an extension for a language that it contributes, with no activation event. */
function runsForOwnLanguage(manifest: unknown, language: string): boolean {
  if (!isObject(manifest) || !(manifest.main ?? manifest.browser) || !isObject(manifest.contributes)) return false;
  return [manifest.contributes.languages].flat().some((one) => isObject(one) && one.id === language);
}

function toolOf(source: string): string {
  return ruleOf({ type: 'problem', attributes: { source } }).tool;
}

/** For each document, the linters that have a configuration file in or above its folder and are not switched off. */
export async function expectedLinters(
  documents: readonly vscode.TextDocument[],
  lintersFor: (languageId: string) => Linter[],
): Promise<Map<vscode.TextDocument, Linter[]>> {
  const listings = new Map<string, Promise<string[]>>();
  const namesFrom = (folder: vscode.Uri): Promise<string[]> =>
    getOrCreate(listings, folder.toString(), async () => {
      const parent = vscode.Uri.joinPath(folder, '..');
      const entries = await Promise.resolve(vscode.workspace.fs.readDirectory(folder)).catch(() => []);
      const names = entries.map(([name]) => name);
      return parent.path.length < folder.path.length ? [...names, ...(await namesFrom(parent))] : names;
    });

  const lintersOf = async (document: vscode.TextDocument): Promise<Linter[]> => {
    const settings = vscode.workspace.getConfiguration(undefined, document);
    const linters = lintersFor(document.languageId).filter(
      ({ enabledBy }) => enabledBy === undefined || settings.get(enabledBy) !== false,
    );
    if (linters.length === 0 || document.isUntitled) return [];
    const names = await namesFrom(vscode.Uri.joinPath(document.uri, '..'));
    return linters.filter(({ configs }) => names.some((name) => configs.includes(name)));
  };
  return new Map(await Promise.all(documents.map(async (document) => [document, await lintersOf(document)] as const)));
}

/** The linters whose extension is installed, or whose commands some other extension has registered. */
export async function presentAmong(linters: readonly Linter[]): Promise<Linter[]> {
  const isInstalled = ({ id }: Linter): boolean => vscode.extensions.getExtension(id) !== undefined;
  const commands = linters.every(isInstalled) ? [] : await vscode.commands.getCommands(true);
  return linters.filter((one) => isInstalled(one) || commands.some((id) => id.startsWith(one.commandPrefix)));
}
