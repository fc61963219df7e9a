import * as vscode from 'vscode';
import { memoize } from '../../core/collections';
import { fileOf } from '../../core/model/markers/notebookCells';
import { parentOf, type Resource } from '../../core/model/markers/resource';
import { readOnlyTestOf } from '../../core/sources/scan/readOnlyGlobs';
import { isInReadOnlyFolder, isReadOnly, Refusal, WriteGuard } from '../../node/writeGuard';
import type { Host } from './host';
import { literalResourceOf } from './resources';

/** Where a write may land. What the workspace itself asks for, such as a rule's fix, stays in it. */
export type Bounds = 'workspace' | 'anywhere';

/**
 * `WriteGuard` plus what only the editor knows: settings and other file systems. It caches, so make one per operation.
 */
export class WriteAccess {
  private readonly guard: WriteGuard;
  private readonly readOnlyTestIn = memoize((folder: Resource | undefined) => {
    const scope = folder === undefined ? null : this.host.resources.uriOf(folder);
    const settings = vscode.workspace.getConfiguration(undefined, scope);
    return readOnlyTestOf((key) => settings.get(key), process.platform !== 'linux');
  });

  constructor(
    private readonly host: Pick<Host, 'resources' | 'texts'>,
    private readonly bounds: Bounds,
  ) {
    const folders = (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === 'file');
    this.guard = new WriteGuard(folders.map(({ uri }) => uri.fsPath));
  }

  /** For a file that we write whole, not through its document. Rejects with the refusal. */
  async check(file: Resource): Promise<void> {
    const refusal = await this.refusalToWrite(file);
    if (refusal) throw new Error(this.sentenceFor(file, refusal));
  }

  /** VS Code takes an edit of a read-only document without a word, and never saves it. */
  async refusalToEdit(edited: Resource): Promise<Refusal | undefined> {
    const file = fileOf(edited);
    const { resources, texts } = this.host;
    // Its document may have been opened through a link, and is saved through that.
    const names = [resources.uriOf(file), texts.uriOf(file)] as const;
    const isAlias = this.bounds === 'workspace' && names[1].scheme === 'file' && literalResourceOf(names[1]) !== file;
    return (
      (await this.refusalToWrite(file)) ??
      (isAlias ? this.guard.locationRefusalOf(names[1].fsPath) : undefined) ??
      (names.some((uri) => this.isReadOnlyBySettings(uri)) ? Refusal.readOnly : undefined)
    );
  }

  /** For creating, renaming and deleting. */
  async refusalToMove(file: Resource): Promise<Refusal | undefined> {
    const { scheme, fsPath } = this.host.resources.uriOf(file);
    const refusal = await this.refusalToEdit(file);
    return refusal ?? (scheme === 'file' && isInReadOnlyFolder(fsPath) ? Refusal.readOnly : undefined);
  }

  sentenceFor(file: Resource, refusal: Refusal): string {
    return `${this.host.resources.folders.placeOf(file).label} ${refusal}`;
  }

  private async refusalToWrite(file: Resource): Promise<Refusal | undefined> {
    const uri = this.host.resources.uriOf(file);
    if (uri.scheme === 'untitled') return undefined;
    const isOnDisk = uri.scheme === 'file';
    const isLocked = !isOnDisk && ((await statOf(uri))?.permissions ?? 0) & vscode.FilePermission.Readonly;
    if (this.bounds === 'workspace') {
      const refusal = isOnDisk ? this.guard.refusalOf(uri.fsPath) : await this.virtualLocationRefusalOf(file);
      if (refusal) return refusal;
    }
    const isRefused = isOnDisk
      ? isReadOnly(uri.fsPath)
      : vscode.workspace.fs.isWritableFileSystem(uri.scheme) === false;
    return isLocked || isRefused ? Refusal.readOnly : undefined;
  }

  /** A virtual file system does not say where a link leads, so any link on the path is refused. */
  private async virtualLocationRefusalOf(file: Resource): Promise<Refusal | undefined> {
    const { resources } = this.host;
    const folder = resources.folders.folderOf(file)?.resource;
    if (folder === undefined) return Refusal.outside;
    for (let part: Resource | undefined = file; part !== undefined && part !== folder; part = parentOf(part)) {
      if (((await statOf(resources.uriOf(part)))?.type ?? 0) & vscode.FileType.SymbolicLink) return Refusal.outside;
    }
    return undefined;
  }

  private isReadOnlyBySettings(uri: vscode.Uri): boolean {
    if (uri.scheme === 'untitled') return false;
    const { folder, path } = this.host.resources.folders.placeOf(literalResourceOf(uri));
    const absolutePath = uri.scheme === 'file' ? uri.fsPath.replaceAll('\\', '/') : uri.path;
    return this.readOnlyTestIn(folder?.resource)(path, absolutePath);
  }
}

/** A file may not exist yet, and a document may have no file system. */
async function statOf(uri: vscode.Uri): Promise<vscode.FileStat | undefined> {
  if (vscode.workspace.fs.isWritableFileSystem(uri.scheme) === undefined) return undefined;
  return vscode.workspace.fs.stat(uri).then(undefined, () => undefined);
}
