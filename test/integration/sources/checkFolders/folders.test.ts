import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, eventually, uriOf, write } from '../../../support/editor';
import { spliceFolders } from '../../../support/folders';
import { ipynb } from '../../../support/notebooks';
import { addCellOnTop, show } from '../../keeping/notebooks/cells';

/** As "name:line", counted from 1. */
async function places() {
  const markers = await api();
  await markers.whenIdle();
  const placeOf = ({ resource, range }) => `${resource.path.split('/').at(-1)}:${range.start.line + 1}`;
  return markers.findMarkers({ type: 'problem' }).map(placeOf).sort();
}

describe('A folder that joins and leaves the workspace', function () {
  this.timeout(120_000);

  it('has its checks on `open` run when it joins', async () => {
    assert.deepEqual(await places(), []);
    await spliceFolders(1, 0, uriOf('second'));
    assert.deepEqual(await places(), ['a.txt:2']);
  });

  it('takes what checks and Check Files found with it', async () => {
    await vscode.commands.executeCommand('markers.runCheck', 'byName');
    await vscode.commands.executeCommand('markers.checkFiles', uriOf('second/styles'));
    assert.deepEqual(await places(), ['a.txt:1', 'a.txt:2', 'b.css:1']);
    await spliceFolders(1, 1);
    await eventually(async () => assert.deepEqual(await places(), []));
  });

  it('brings them back on today’s text', async () => {
    await write('second/a.txt', 'new\nnewer\none\ntwo\n');
    await spliceFolders(1, 0, uriOf('second'));
    assert.deepEqual(await places(), ['a.txt:2', 'a.txt:3', 'b.css:1']);
  });

  it('has its checks on `save` run when a notebook is saved', async () => {
    const check = { id: 'cells', command: ['node', 'lint.js', '4'], runOn: 'save', files: '*.ipynb' };
    await write('second/markers.json', JSON.stringify({ checks: [check] }));
    const notebook = await show(await write('second/c.ipynb', ipynb('x = 1')));
    await eventually(async () => assert.deepEqual(await places(), ['b.css:1']));
    await addCellOnTop(notebook, 'y = 2');
    await notebook.save();
    await eventually(async () => assert.deepEqual(await places(), ['a.txt:4', 'b.css:1']));
  });
});
