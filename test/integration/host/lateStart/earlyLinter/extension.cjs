// Reports a problem in an open file. VS Code waits for that before it starts Marker Workbench.
const vscode = require('vscode');

exports.activate = async () => {
  const uri = vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, 'a.txt');
  await vscode.window.showTextDocument(uri);
  vscode.languages
    .createDiagnosticCollection()
    .set(uri, [new vscode.Diagnostic(new vscode.Range(0, 0, 0, 3), 'early')]);
  return { wasFirst: !vscode.extensions.getExtension('marker-workbench.marker-workbench').isActive };
};
