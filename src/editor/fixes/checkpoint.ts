import * as vscode from 'vscode';
import { forEachParallel } from '../../core/concurrency';
import type { FileOperation } from '../../core/fixes/mergeEdits';
import { isInNotebook } from '../../core/model/markers/notebookCells';
import type { Resource } from '../../core/model/markers/resource';
import { whenFree } from '../../node/storage/heldFiles';
import { ActiveEditorSwitch, rereadIfVisible } from '../host/activeEditorSwitch';
import { prepareToSaveNotebooks, setText } from '../host/edits';
import { readBytes, writeBytes } from '../host/fileBytes';
import { isMissing } from '../host/fileTexts';
import type { Host } from '../host/host';
import { SILENT_JOB } from '../host/jobs';
import type { Bounds } from '../host/writeAccess';
import { refusalsAmong } from './forbiddenWrites';

const PARALLEL_FILES = 32;

/** A file's bytes on disk and its unsaved text at one moment. */
interface State {
  /** Undefined if the file is not on disk. */
  readonly bytes: Uint8Array | undefined;
  readonly unsaved: string | undefined;
}

/**
 * The files of a fix as they were before it. VS Code's own undo cannot be relied on: a save action adds a step of its
 * own to a file, and the undo across files is then refused.
 */
export class Checkpoint {
  private readonly before = new Map<Resource, State>();
  private readonly after = new Map<Resource, State>();
  private readonly renames: (readonly [from: Resource, to: Resource])[] = [];

  constructor(
    private readonly host: Host,
    private readonly bounds: Bounds,
  ) {}

  get files(): Resource[] {
    return [...this.after.keys()];
  }

  has(file: Resource): boolean {
    return this.after.has(file);
  }

  /** Runs `change`, and records the files so that `restore` undoes it along with the earlier changes. */
  async around<T>(
    files: Iterable<Resource>,
    operations: readonly FileOperation[],
    change: () => Promise<T>,
  ): Promise<T> {
    const all = new Set(files);
    await forEachParallel(all, PARALLEL_FILES, async (file) => {
      const now = await this.stateOf(file).catch(() => undefined);
      const known = this.after.get(file);
      // A marker may be on a folder, which has nothing to restore.
      if (!now) all.delete(file);
      // Undo must keep what the user changed between two passes.
      else if (!known || !(isSame(known, now) || (await this.isAsLeft(file).catch(() => false))))
        this.before.set(file, now);
    });
    try {
      return await change();
    } finally {
      for (const one of operations) if (one.kind === 'rename') this.renames.unshift([one.resource, one.to]);
      await forEachParallel(all, PARALLEL_FILES, async (file) => {
        const now = await this.stateOf(file);
        if (this.after.has(file) || !isSame(this.before.get(file), now)) this.after.set(file, now);
      });
    }
  }

  /** Restores every file that is unchanged since the fix. Resolves to the files that were not restored. */
  async restore(): Promise<Resource[]> {
    await this.host.texts.loadCells(this.files);
    // A file that has become read-only, or a link out of bounds, counts as changed.
    const changed = new Set((await refusalsAmong(this.host, this.bounds, this.files)).keys());
    const asLeft = new Set(await this.asLeftAmong(this.files));
    for (const file of this.files) if (!asLeft.has(file)) changed.add(file);
    for (const pair of this.renames) {
      if (pair.some((file) => changed.has(file)) || !(await this.renameBack(...pair)))
        for (const file of pair) changed.add(file);
    }

    const files = this.files.filter((file) => !changed.has(file));
    const versions = new Map(
      files.flatMap((file) => this.host.texts.documentOf(file) ?? []).map((one) => [one, one.version]),
    );
    await forEachParallel(files, PARALLEL_FILES, (file) =>
      this.restoreBytes(file).catch((error: unknown) => {
        this.host.log.error(`Could not restore ${file}: ${String(error)}`);
        changed.add(file);
      }),
    );
    const editorSwitch = new ActiveEditorSwitch();
    const restored = files.filter((file) => !changed.has(file));
    await Promise.all(restored.map((file) => this.host.texts.whenReloaded(file, SILENT_JOB.signal)));
    const saveNotebooks = prepareToSaveNotebooks(this.host, restored);
    for (const file of restored) await this.restoreDocument(file, editorSwitch);
    await saveNotebooks();
    await editorSwitch.restore();
    // An unchanged version means that at most the byte-order mark or the line ends were put back.
    for (const [document, version] of versions) if (document.version === version) await rereadIfVisible(document);
    return [...changed];
  }

  /** The files that are in the state from before the fix, or from right after it. */
  async asLeftAmong(files: readonly Resource[]): Promise<Resource[]> {
    const found: Resource[] = [];
    await forEachParallel(files, PARALLEL_FILES, async (file) => {
      if (await this.isAsLeft(file).catch(() => false)) found.push(file);
    });
    return found;
  }

  /** Saving the fixed text, or using the editor's own undo, does not count as a change. */
  private async isAsLeft(file: Resource): Promise<boolean> {
    const now = await this.stateOf(file);
    const states = [this.after.get(file), this.before.get(file)].filter((state) => state !== undefined);
    const textOf = async ({ bytes, unsaved }: State) =>
      unsaved ?? (bytes && (await this.host.texts.decode(file, bytes)));
    const isKnown = async (part: State): Promise<boolean> => {
      const text = await textOf(part);
      return (await Promise.all(states.map(textOf))).includes(text);
    };
    const isDiskKnown =
      states.some(({ bytes }) => haveSameBytes(bytes, now.bytes)) || (await isKnown({ ...now, unsaved: undefined }));
    return isDiskKnown && (now.unsaved === undefined || (await isKnown(now)));
  }

  /** Renames through the editor, so that tabs and markers follow. */
  private async renameBack(from: Resource, to: Resource): Promise<boolean> {
    const { resources } = this.host;
    if (!(await this.stateOf(to)).bytes) return true;
    const edit = new vscode.WorkspaceEdit();
    edit.renameFile(resources.uriOf(to), resources.uriOf(from));
    return vscode.workspace.applyEdit(edit);
  }

  /** Writes straight to disk, since saving would run the save actions again. */
  private async restoreBytes(file: Resource): Promise<void> {
    const uri = this.host.resources.uriOf(file);
    const bytes = this.before.get(file)?.bytes;
    if (haveSameBytes(bytes, (await this.stateOf(file)).bytes)) return;
    if (bytes) await writeBytes(uri, bytes);
    else await whenFree(uri.fsPath, () => vscode.workspace.fs.delete(uri, { useTrash: false }));
    this.host.fileEvents.note(uri, bytes ? 'changed' : 'deleted');
  }

  private async restoreDocument(file: Resource, editorSwitch: ActiveEditorSwitch): Promise<void> {
    const { texts } = this.host;
    const { bytes, unsaved } = this.before.get(file) ?? {};
    const document = texts.documentOf(file);
    const isBehind = document && bytes && (document.isDirty || !(await texts.snapshotOf(document).isCurrent()));
    if (isBehind) await editorSwitch.revert(document);
    if (unsaved !== undefined) await setText(await vscode.workspace.openTextDocument(texts.uriOf(file)), unsaved);
  }

  private async stateOf(file: Resource): Promise<State> {
    const { resources, texts } = this.host;
    // A cell is put back through its document, since its notebook's other cells and outputs may have changed.
    if (isInNotebook(file)) return { bytes: undefined, unsaved: texts.documentOf(file)?.getText() };
    const uri = resources.uriOf(file);
    const reading = uri.scheme === 'untitled' ? undefined : readBytes(uri, Infinity);
    const bytes = await reading?.catch((error: unknown) => {
      // A document may also come from an extension, and have no file.
      if (isMissing(error) || texts.documentOf(file)) return undefined;
      throw error;
    });
    const document = texts.documentOf(file);
    return { bytes, unsaved: document?.isDirty || document?.isUntitled ? document.getText() : undefined };
  }
}

function isSame(a: State | undefined, b: State): boolean {
  return a !== undefined && a.unsaved === b.unsaved && haveSameBytes(a.bytes, b.bytes);
}

function haveSameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a && b ? Buffer.compare(a, b) === 0 : a === b;
}
