// A project that was committed with 0.2.0. This window also leaves behind what the next one is to find.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, open, uriOf, write } from '../../../support/editor';
import { replace } from '../../../support/markers';
import { described, layOutProfile } from './profile';

describe('From 0.2.0,', () => {
  it('a shared marker is in its cell', async () =>
    assert.deepEqual(await described(({ type }) => type === 'bookmark'), [
      'model.ipynb 1:6-1:11 {"message":"shared cell","order":65536,"cell":2}',
    ]));

  it('the baseline still hides a report’s problem', async () => {
    const markers = await api();
    const isOfReport = ({ attributes }) => attributes.source === 'style';
    const shown = markers.queryView('problems').flatMap((group) => group.markers);
    assert.deepEqual([markers.findMarkers().filter(isOfReport).length, shown.filter(isOfReport).length], [1, 0]);
  });

  it('a client names a cell by an attribute', async () => {
    const markers = await api();
    const { id } = await markers.createMarker({
      type: 'text',
      resource: uriOf('model.ipynb'),
      range: new vscode.Range(1, 4, 1, 11),
      attributes: { cell: 3, transient: true },
    });
    await markers.whenIdle();
    const [found] = markers.findMarkers({ resource: uriOf('model.ipynb') }).filter((one) => one.id === id);
    assert.deepEqual([found.attributes.cell, found.range.start.line, found.excerpt], [3, 1, 'fit(holdout)']);
  });

  after(async () => {
    // Only the stored texts tell where the ranges have gone.
    for (const path of ['src/cart.js', 'shop.css']) await write(path, `\n${readFileSync(uriOf(path).fsPath, 'utf8')}`);
    // As the window was when it was killed, in the middle of trying out a fix.
    const { document } = await open('js/a.mjs');
    await replace(document, 'var a', 'let a');
    await replace(document, '};\n', '};\n// not saved yet\n');
    await vscode.workspace.getConfiguration('files', document).update('autoSave', 'off', true, true);
    await (await api()).whenIdle();
    layOutProfile();
  });
});
