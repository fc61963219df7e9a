// What 0.2.0 left in the profile and in the user's data folder.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { api, eventually, uriOf } from '../../../support/editor';
import { textOf } from '../../../support/markers';
import { described, STORAGE, V2 } from './profile';

const isOwn = ({ type, attributes: { message } }) =>
  type === 'bookmark' ? message !== 'shared cell' : message === 'on a folder';
const OWN = [
  'model.ipynb 2:0-2:5 {"message":"in a cell","order":131072,"cell":3}',
  'src whole {"message":"on a folder","priority":"high"}',
  'src/cart.js 4:2-4:46 {"message":"the loop","list":"Reading","note":"Sums the prices.\\n\\nIn € 😀"}',
  'src/cart.js 7:9-7:20 {"message":"start here","list":"Reading","order":196608}',
];

describe('From 0.2.0,', () => {
  it('own markers are back from the safe copy, and have followed their text', async () =>
    assert.deepEqual(await described(isOwn), OWN));

  it('a fix that was being tried out is taken back, and so is the setting that it held', async () => {
    await api();
    await eventually(async () => {
      assert.equal(await textOf(uriOf('js/a.mjs')), 'var a = 1;\nvar b = a;\nexport { b };\n// not saved yet\n');
      assert.equal(
        vscode.workspace.getConfiguration('files', { languageId: 'javascript' }).get('autoSave'),
        'onWindowChange',
      );
      assert.deepEqual(readdirSync(join(STORAGE, 'leftovers'), { recursive: true }).sort(), [
        'rehearsal-1',
        'settings-1',
      ]);
    });
  });

  it('what checks and Check Files found is back, but for the finding that was fixed', () =>
    eventually(async () => {
      const isStored = ({ type, attributes }) => type === 'problem' && attributes.source !== 'style';
      const wordsOf = ({ severity, source, code, cell, message }) =>
        [severity, source, code ?? message.split(',')[0], ...(cell ? [`in cell ${cell}`] : [])].join(' ');
      assert.deepEqual(await described(isStored, wordsOf), [
        'js/a.mjs 0:0-0:10 error eslint no-var',
        'js/a.mjs 1:0-1:10 error eslint no-var',
        'markers.json 31:4-52:5 warning markers The check "spell": 1 line was not understood',
        'markers.json whole info audit equals',
        'model.ipynb 0:7-0:9 error ruff F401 in cell 1',
        'shop.css 1:4-1:8 warning css unknownProperties',
        'src/cart.js 6:12-6:14 warning audit equals',
        'src/cart.js 7:9-7:20 error audit injection',
        'src/cart.js 9:9-9:12 warning spell W101',
        'tax.py 0:0-0:18 error print assignment',
      ]);
    }));

  it('a stored finding’s fix still applies', async () => {
    const markers = await api();
    const cart = uriOf('src/cart.js');
    const found = markers.findMarkers({ resource: cart }).filter(({ attributes }) => attributes.code === 'equals');
    const [fix] = await markers.getResolutions(found);
    assert.deepEqual([fix.label, (await fix.apply(found)).fixed], ['Use ===', 1]);
    assert.match(await textOf(cart), /query === ''/);
  });

  it('an export brings the same markers', async () => {
    const markers = await api();
    await markers.deleteMarkers(markers.findMarkers().flatMap((marker) => (isOwn(marker) ? marker.id : [])));
    assert.deepEqual(await described(isOwn), []);
    await vscode.commands.executeCommand('markers.importMine', vscode.Uri.file(join(V2, 'export.json')));
    assert.deepEqual(await described(isOwn), OWN);
  });
});
