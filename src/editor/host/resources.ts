import * as vscode from 'vscode';
import { getOrCreate } from '../../core/collections';
import { Folders } from '../../core/model/markers/folders';
import { isMoved, type Move } from '../../core/model/markers/moves';
import { fileOf, isInNotebook } from '../../core/model/markers/notebookCells';
import { areSpellingVariants, respellingsBetween } from '../../core/model/markers/pathVariants';
import { parentOf, rebase, type Resource } from '../../core/model/markers/resource';
import { factsOf, type FileFacts } from '../../node/fileFacts';
import { existingVariantOf, Spellings } from '../../node/pathSpellings';
import { Lifetime } from './lifetime';
import { CELL_SCHEME, Notebooks } from './notebooks';

const MAX_CACHED = 200_000;

/** Translates between URIs and resources. All the names of a file (links, letter case) give one resource. */
export class Resources extends Lifetime {
  private readonly known = new Map<string, Resource>();
  /** The few URIs whose resource differs from the URI itself. */
  private readonly aliases = new Map<string, Resource>();
  private readonly uris = new Map<Resource, vscode.Uri>();
  private readonly foldersChanged = this.own(new vscode.EventEmitter<void>());
  private readonly respellings = this.own(new vscode.EventEmitter<Move>());
  private spellings = new Spellings([]);

  folders = new Folders([]);
  readonly notebooks: Notebooks;
  readonly onDidChangeFolders = this.foldersChanged.event;
  /** A name changed only in spelling, on a disk that ignores the difference. The old name is no longer a resource. */
  readonly onDidRespell = this.respellings.event;

  constructor() {
    super();
    this.readFolders();
    this.notebooks = this.own(new Notebooks((uri) => this.of(uri)));
    this.own(
      vscode.workspace.onDidChangeWorkspaceFolders(() => {
        this.readFolders();
        this.foldersChanged.fire();
      }),
    );
  }

  of(uri: vscode.Uri): Resource {
    if (uri.scheme === CELL_SCHEME) return this.notebooks.resourceOf(uri) ?? literalResourceOf(uri);
    if (this.known.size > MAX_CACHED) this.forgetAll();
    const name = uri.toString();
    return getOrCreate(this.known, name, () => {
      const resource = this.lookUp(uri);
      if (resource !== name) this.aliases.set(name, resource);
      return resource;
    });
  }

  /** @param path absolute, on the disk */
  ofPath(path: string): Resource {
    return this.of(vscode.Uri.file(path));
  }

  /** A cell has a URI of its own only while its notebook is loaded. Otherwise the notebook's stands for it. */
  uriOf(resource: Resource): vscode.Uri {
    if (isInNotebook(resource)) return this.notebooks.documentOf(resource)?.uri ?? this.uriOf(fileOf(resource));
    if (this.uris.size > MAX_CACHED) this.uris.clear();
    return getOrCreate(this.uris, resource, () => vscode.Uri.parse(resource));
  }

  /** The resource at a `/`-separated path inside a folder. The path must be in the disk's own spelling. */
  within(folder: Resource, path: string): Resource {
    return literalResourceOf(vscode.Uri.joinPath(this.uriOf(folder), path));
  }

  /**
   * Caches a name as its own resource, sparing `of` a disk access. The caller must have found it on disk, through no
   * link.
   */
  assumeCanonical(name: Resource): Resource {
    return getOrCreate(this.known, name, () => name);
  }

  /** A resource's current facts on disk. Undefined if it is missing, or not on a disk. */
  factsOf(resource: Resource): FileFacts | undefined {
    const uri = this.uriOf(fileOf(resource));
    return uri.scheme === 'file' ? factsOf(uri.fsPath) : undefined;
  }

  /** A resource that was stored earlier, as the disk spells it now. */
  respelled(resource: Resource): Resource {
    if (!resource.startsWith('file:')) return resource;
    const file = fileOf(resource);
    const now = this.of(this.uriOf(file));
    return areSpellingVariants(file, now) ? rebase(resource, file, now) : resource;
  }

  /** Like `respelled`, but on a case-sensitive disk a missing file is replaced by its only spelling variant. */
  orSpellingVariant(resource: Resource): Resource {
    const file = fileOf(resource);
    const path = file.startsWith('file:') ? existingVariantOf(this.uriOf(file).fsPath) : undefined;
    return this.respelled(
      path === undefined ? resource : rebase(resource, file, literalResourceOf(vscode.Uri.file(path))),
    );
  }

  /** Fires `onDidRespell` if the disk now spells a resource, or a folder above it, differently. */
  checkSpelling(resource: Resource): void {
    if (!resource.startsWith('file:')) return;
    const file = fileOf(resource);
    for (const move of respellingsBetween(file, this.lookUp(this.uriOf(file)))) {
      this.forgetMoved(move);
      this.notebooks.respell(move);
      this.respellings.fire(move);
    }
  }

  /** `checkSpelling` for the resource that is cached for a URI. */
  checkSpellingOf(uri: vscode.Uri): void {
    const resource = this.known.get(uri.toString());
    if (resource !== undefined) this.checkSpelling(resource);
  }

  /** Call when something is created at a URI: the name may now be a link, or have another letter case. */
  forget(uri: vscode.Uri): void {
    this.known.delete(uri.toString());
  }

  /** Call after a deletion: any of these resources may have been a link, or a link's target. */
  forgetLinksAt(deleted: ReadonlySet<Resource>): void {
    const isDeleted = (resource: Resource | undefined): boolean =>
      resource !== undefined && (deleted.has(resource) || isDeleted(parentOf(resource)));
    for (const [name, resource] of this.aliases) {
      if (!isDeleted(name) && !isDeleted(resource)) continue;
      this.aliases.delete(name);
      this.known.delete(name);
    }
  }

  private lookUp(uri: vscode.Uri): Resource {
    return literalResourceOf(uri.scheme === 'file' ? vscode.Uri.file(this.spellings.of(uri.fsPath)) : uri);
  }

  private forgetMoved(move: Move): void {
    this.known.delete(move.from);
    // A file has nothing below it, so only the few aliases need searching.
    for (const [name, resource] of this.factsOf(move.to)?.isFolder ? this.known : this.aliases) {
      if (!isMoved(resource, move)) continue;
      this.aliases.delete(name);
      this.known.delete(name);
    }
  }

  private readFolders(): void {
    const folders = vscode.workspace.workspaceFolders ?? [];
    this.folders = new Folders(folders.map(({ uri, name }) => ({ resource: literalResourceOf(uri), name })));
    this.spellings = new Spellings(folders.filter(({ uri }) => uri.scheme === 'file').map(({ uri }) => uri.fsPath));
    this.forgetAll();
  }

  private forgetAll(): void {
    this.known.clear();
    this.aliases.clear();
  }
}

/** The resource of exactly this name, with no link followed. */
export function literalResourceOf(uri: vscode.Uri): Resource {
  return uri.toString().replace(/\/$/, '');
}
