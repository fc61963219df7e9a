import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, eventually, open, uriOf, write } from '../../support/editor';
import { configure, freshFolder, replace, resetAll, textOf } from '../../support/markers';

const NO_VAR = {
  id: 'no-var',
  files: '**/*.txt',
  pattern: '\\bvar (\\w+)',
  fix: { label: 'Use let', replace: 'let $1' },
};

describe('A rule’s fix', () => {
  let markers, document, closed;
  beforeEach(async () => {
    markers = await api();
    const folder = freshFolder();
    closed = await write(`${folder}/closed.txt`, Buffer.from('\ufeff// é\r\nvar c;\r\n', 'utf16le'));
    ({ document } = await open(`${folder}/open.txt`, 'var a;\nvar b;\n'));
    await configure({ rules: [NO_VAR] });
  });
  afterEach(resetAll);

  const actions = () =>
    vscode.commands.executeCommand('vscode.executeCodeActionProvider', document.uri, new vscode.Range(0, 1, 0, 1));
  async function run(title) {
    const { command } = (await actions()).find((action) => action.title === title);
    await vscode.commands.executeCommand(command.command, ...command.arguments);
  }

  it('is on the light bulb for one, the file and the workspace', async () => {
    const titles = (await actions()).map(({ title }) => title);
    assert.deepEqual(titles.slice(0, 3), ['Use let', 'Use let (all 2 in file)', 'Use let (all 3 in workspace)']);
    await run('Use let');
    assert.equal(document.getText(), 'let a;\nvar b;\n');
  });

  it('changes every file with one undo, and keeps encoding and line ends', async () => {
    await run('Use let (all 3 in workspace)');
    assert.equal(document.getText(), 'let a;\nlet b;\n');
    const bytes = async () => Buffer.from(await vscode.workspace.fs.readFile(closed)).toString('utf16le');
    await eventually(async () => assert.equal(await bytes(), '\ufeff// é\r\nlet c;\r\n'));
    await eventually(() => assert.deepEqual(markers.findMarkers(), []));

    await vscode.commands.executeCommand('undo');
    await eventually(() => assert.equal(document.getText(), 'var a;\nvar b;\n'));
    assert.equal(await textOf(closed), '// é\r\nvar c;\r\n');
  });

  it('is a resolution of the API, worked out on the text as it is when applied', async () => {
    const [first, second] = markers.findMarkers({ resource: document.uri });
    const [resolution] = await markers.getResolutions([first]);
    assert.equal(resolution.label, 'Use let');
    assert.deepEqual(
      (await resolution.findOtherMarkers('file')).map(({ id }) => id),
      [second.id],
    );
    assert.equal((await resolution.findOtherMarkers('workspace')).length, 2);

    await replace(document, 'var a', '// new\nvar a');
    const stranger = await markers.createMarker({ type: 'problem', resource: uriOf('x') });
    const { fixed, skipped } = await resolution.apply([first, second, stranger]);
    assert.deepEqual([fixed, skipped.map(({ marker }) => marker.id)], [2, [stranger.id]]);
    assert.equal(document.getText(), '// new\nlet a;\nlet b;\n');
  });
});
