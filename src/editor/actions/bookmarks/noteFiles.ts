import * as vscode from 'vscode';
import { asNote, NOTE_SCHEME, noteOf } from '../../../core/bookmarks/bookmark';
import { isUserEditable, type Marker } from '../../../core/model/markers/marker';
import { decode, isBinary } from '../../../core/model/text/charset';
import { oneLine } from '../../../core/model/text/wording';
import { titleOf } from '../../../core/presentation/listings/labels';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import type { Bookmarks } from './bookmarks';

interface Version {
  readonly uri: vscode.Uri;
  readonly note: string;
  readonly mtime: number;
}

/** Each bookmark's note as a file, so that it is edited and saved like any other text. The query is the bookmark's id. */
export class NoteFiles extends Lifetime implements vscode.FileSystemProvider {
  private readonly changed = this.own(new vscode.EventEmitter<vscode.FileChangeEvent[]>());
  /** What VS Code last saw of each note that it has asked for. */
  private readonly versions = new Map<string, Version>();

  readonly onDidChangeFile = this.changed.event;

  constructor(
    private readonly workbench: Workbench,
    private readonly bookmarks: Bookmarks,
  ) {
    super();
    this.own(vscode.workspace.registerFileSystemProvider(NOTE_SCHEME, this, { isCaseSensitive: true }));
    this.own(
      workbench.store.onDidChange((deltas) => {
        for (const { kind, marker } of this.versions.size > 0 ? deltas : []) {
          const seen = this.versions.get(marker.id);
          if (!seen || (kind === 'changed' && seen.note === noteOf(marker))) continue;
          const { Changed, Created, Deleted } = vscode.FileChangeType;
          this.changed.fire([{ uri: seen.uri, type: { added: Created, changed: Changed, removed: Deleted }[kind] }]);
        }
      }),
    );
  }

  /** The name stays when the label changes, or one note could be open twice. */
  uriOf(bookmark: Marker): vscode.Uri {
    const title = oneLine(titleOf(bookmark, this.workbench.configuration.registry), 30).replace(/[/\\]/g, ' ');
    const named = vscode.Uri.from({ scheme: NOTE_SCHEME, path: `/Note on ${title}.txt`, query: bookmark.id });
    return this.versions.get(bookmark.id)?.uri ?? named;
  }

  stat(uri: vscode.Uri): vscode.FileStat {
    const { note, mtime } = this.versionOf(uri);
    return { type: vscode.FileType.File, ctime: 0, mtime, size: bytesOf(note).length };
  }

  readFile(uri: vscode.Uri): Uint8Array {
    return bytesOf(this.versionOf(uri).note);
  }

  async writeFile(uri: vscode.Uri, content: Uint8Array): Promise<void> {
    const bookmark = this.workbench.store.get(uri.query);
    if (!bookmark || !isUserEditable(bookmark)) throw new Error('Its bookmark is gone, or cannot be changed.');
    if (isBinary(content)) throw new Error('A note must be text.');
    const stored = this.bookmarks.update([bookmark], { note: asNote(decode(content)) });
    // Record the version before the store announces it, or Auto Save would reload the editor and drop a new empty line.
    this.versionOf(uri);
    await stored;
  }

  watch(): vscode.Disposable {
    return vscode.Disposable.from();
  }

  readDirectory(): [] {
    return [];
  }

  createDirectory(): void {
    // VS Code asks for the folder of a file that it cannot find. Writing the file then says what is wrong.
  }

  delete(uri: vscode.Uri): never {
    throw vscode.FileSystemError.NoPermissions(uri);
  }

  rename(uri: vscode.Uri): never {
    throw vscode.FileSystemError.NoPermissions(uri);
  }

  private versionOf(uri: vscode.Uri): Version {
    const bookmark = this.workbench.store.get(uri.query);
    if (!bookmark) throw vscode.FileSystemError.FileNotFound(uri);
    const seen = this.versions.get(bookmark.id);
    const note = noteOf(bookmark);
    if (seen?.note === note) return seen;
    // The first mtime is the same after every restart, so that restored unsaved text is not taken for a conflict.
    const version = { uri, note, mtime: seen ? Math.max(Date.now(), seen.mtime + 1) : bookmark.createdAt };
    this.versions.set(bookmark.id, version);
    return version;
  }
}

/** With a byte-order mark, which makes VS Code read and write UTF-8 whatever `files.encoding` says. */
function bytesOf(note: string): Uint8Array {
  return new TextEncoder().encode(`\ufeff${note}`);
}
