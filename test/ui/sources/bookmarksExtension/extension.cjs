const { Uri, workspace } = require('vscode');

const files = [{ path: 'a.c', bookmarks: [{ line: 2, column: 0, label: 'from its state' }] }];

exports.activate = () => {
  workspace.onDidChangeConfiguration((event) => {
    if (!event.affectsConfiguration('bookmarks.saveBookmarksInProject')) return;
    const file = Uri.joinPath(workspace.workspaceFolders[0].uri, '.vscode/bookmarks.json');
    void workspace.fs.writeFile(file, Buffer.from(JSON.stringify({ files })));
  });
};
