// A file system that is not on a disk, for tests inside the extension host. It has no folders but the root.
import * as vscode from 'vscode';

export function mountMemoryFileSystem(
  scheme: string,
  initial: Record<string, string>,
  options?: { isReadonly: boolean },
): vscode.Disposable {
  const files = new Map(
    Object.entries(initial).map(([name, text]) => [`/${name}`, { bytes: Buffer.from(text), mtime: 1 }]),
  );
  const changed = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  const fileAt = (uri: vscode.Uri) => {
    if (!files.has(uri.path)) throw vscode.FileSystemError.FileNotFound(uri);
    return files.get(uri.path)!;
  };
  const refuse = () => {
    throw vscode.FileSystemError.NoPermissions();
  };
  const provider: vscode.FileSystemProvider = {
    onDidChangeFile: changed.event,
    watch: () => new vscode.Disposable(() => undefined),
    stat: (uri) =>
      uri.path === '/'
        ? { type: vscode.FileType.Directory, ctime: 0, mtime: 0, size: 0 }
        : { type: vscode.FileType.File, ctime: 0, mtime: fileAt(uri).mtime, size: fileAt(uri).bytes.length },
    readDirectory: () => [...files.keys()].map((path) => [path.slice(1), vscode.FileType.File]),
    readFile: (uri) => fileAt(uri).bytes,
    writeFile(uri, content) {
      files.set(uri.path, { bytes: Buffer.from(content), mtime: Date.now() });
      changed.fire([{ type: vscode.FileChangeType.Changed, uri }]);
    },
    createDirectory: refuse,
    delete: refuse,
    rename: refuse,
  };
  return vscode.workspace.registerFileSystemProvider(scheme, provider, options);
}
