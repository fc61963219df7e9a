import * as vscode from 'vscode';
import { getOrCreate, memoize } from '../../../core/collections';
import { isInNotebook } from '../../../core/markers/cells';
import { asProduced, isReported, type Marker } from '../../../core/markers/marker';
import { nameOf, type Resource } from '../../../core/markers/resource';
import type { Linter } from '../../../core/tools/editorLinters';
import { ruleOf } from '../../../core/tools/names';
import { isObject } from '../../../core/unknowns';
import type { Host } from '../../host/host';
import { extensionsFor } from '../../host/waiting';
import type { Answers } from './answers';
import { presentAmong } from './expectedLinters';

/** Tells whether any extension could report problems, so that a fix never waits for one that is not there. */
export class Reporters {
  constructor(
    private readonly host: Host,
    private readonly publishes: Answers,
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
