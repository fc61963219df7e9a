import { posix } from 'node:path';
import * as vscode from 'vscode';
import { listOf } from '../../../core/collections';
import type { Contribution } from '../../../core/declarations/contribution';
import { isPluginFile } from '../../../core/eclipse/bundle';
import { translate } from '../../../core/eclipse/translate';
import type { TranslationNote } from '../../../core/eclipse/translationNotes';
import { compileGlobs, type Globs } from '../../../core/globs';
import type { Resource } from '../../../core/model/markers/resource';
import { isAtOrUnder } from '../../../core/paths';
import {
  findPlugins,
  readBundle,
  type BundleFault,
  type BundleFiles,
  type BundleResult,
} from '../../../node/eclipse/readBundle';
import type { FileChanges } from '../../host/fileEvents';
import { isMissing } from '../../host/fileTexts';
import type { Host } from '../../host/host';

/** Above this many new files, searching again is cheaper than asking which of them are folders. */
const MAX_INSPECTED = 50;

/** The bundles that `eclipsePlugins` names in all workspace folders, as last read. They form one contribution. */
export class Plugins {
  /** The folder that all paths are relative to. Undefined while no markers.json has `eclipsePlugins`. */
  private base: Resource | undefined;
  private readings = new Map<string, BundleResult>();

  /** The markers.json files whose `eclipsePlugins` names no plug-in. */
  unmatched: readonly string[] = [];
  /** The translation's notes from the latest `contributionBeside`. */
  notes: readonly TranslationNote[] = [];

  constructor(private readonly host: Host) {}

  get areNamed(): boolean {
    return this.base !== undefined;
  }

  get faults(): (BundleFault & { readonly resource: Resource })[] {
    return [...this.readings.values()].flatMap(({ fault }) =>
      fault ? [{ ...fault, resource: this.resourceOf(fault.file) }] : [],
    );
  }

  /** Resolves to whether anything has changed. */
  async read(configs: readonly Contribution[]): Promise<boolean> {
    const { resources } = this.host;
    const uris: vscode.Uri[] = [];
    const unmatched: string[] = [];
    let base: Resource | undefined;
    for (const { origin, folder, declarations } of configs) {
      // Validation leaves a hole in the array for an invalid glob.
      const globs = listOf(declarations.eclipsePlugins).filter(Boolean);
      if (folder === undefined || globs.length === 0) continue;
      const found = await findPluginsIn(resources.uriOf(folder), globs);
      if (found.length === 0) unmatched.push(origin);
      uris.push(...found);
      base ??= folder;
    }
    const previous = base === this.base ? this.readings : undefined;
    const readings = base ? await readPlugins(resources.uriOf(base), uris, previous) : new Map<string, BundleResult>();
    const before = this.fingerprint();
    this.base = base;
    this.readings = readings;
    this.unmatched = unmatched;
    return before !== this.fingerprint();
  }

  /** Bundles can refer to what other contributions declare, so call this again whenever those change. */
  contributionBeside(others: readonly Contribution[]): Contribution[] {
    this.notes = [];
    const bundles = [...this.readings.values()].flatMap(({ bundle }) => bundle ?? []);
    if (bundles.length === 0) return [];
    const { declarations, notes } = translate(
      bundles,
      others.map((other) => other.declarations),
    );
    this.notes = notes;
    return [{ origin: 'the Eclipse plug-ins', base: this.base, declarations }];
  }

  async areAffectedBy(changes: FileChanges): Promise<boolean> {
    if (!this.areNamed) return false;
    const consulted = [...this.readings.values()].flatMap((reading) => reading.consulted.map(this.resourceOf));
    const concerns = (changed: Resource): boolean =>
      isPluginFile(changed) || consulted.some((file) => isAtOrUnder(file, changed));
    if ([...changes.keys()].some(concerns)) return true;

    // A folder that is moved in is reported without its files.
    const created = [...changes].flatMap(([resource, change]) => (change === 'created' ? [resource] : []));
    if (created.length > MAX_INSPECTED) return true;
    const stats = await Promise.allSettled(
      created.map(async (resource) => vscode.workspace.fs.stat(this.host.resources.uriOf(resource))),
    );
    return stats.some((stat) => stat.status === 'fulfilled' && stat.value.type & vscode.FileType.Directory);
  }

  private readonly resourceOf = (path: string): Resource => {
    const { resources } = this.host;
    return resources.of(vscode.Uri.joinPath(resources.uriOf(this.base ?? ''), path));
  };

  private fingerprint(): string {
    const results = [...this.readings.values()].map(({ bundle, fault }) => [bundle, fault]);
    return JSON.stringify([this.base, this.unmatched, results]);
  }
}

export async function findPluginsIn(folder: vscode.Uri, globs: Globs): Promise<vscode.Uri[]> {
  if (folder.scheme === 'file') {
    return (await findPlugins(folder.fsPath, globs)).map((path) => vscode.Uri.joinPath(folder, path));
  }
  const isNamed = compileGlobs(globs);
  const found = await vscode.workspace.findFiles(new vscode.RelativePattern(folder, '**/{plugin,fragment}.xml'));
  return found.filter(({ path }) => isPluginFile(path) && isNamed(posix.relative(folder.path, path)));
}

/** Reads bundles in the user's language. The paths in the result, and its keys, are relative to `base`. */
export async function readPlugins(
  base: vscode.Uri,
  uris: readonly vscode.Uri[],
  previous?: ReadonlyMap<string, BundleResult>,
): Promise<Map<string, BundleResult>> {
  const readings = new Map<string, BundleResult>();
  for (const path of new Set(uris.map((uri) => posix.relative(base.path, uri.path)))) {
    readings.set(path, await readBundle(filesUnder(base), path, vscode.env.language, previous?.get(path)));
  }
  return readings;
}

function filesUnder(base: vscode.Uri): BundleFiles {
  const { fs } = vscode.workspace;
  return {
    async sizeOf(path) {
      try {
        const { type, size } = await fs.stat(vscode.Uri.joinPath(base, path));
        return type & vscode.FileType.File ? size : undefined;
      } catch (error) {
        if (isMissing(error)) return undefined;
        throw error;
      }
    },
    read: async (path) => fs.readFile(vscode.Uri.joinPath(base, path)),
  };
}
