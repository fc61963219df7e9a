import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, eventually, open, uriOf } from '../../support/editor';
import { bookmarkLine, current, freshFolder, lineOf, messages, replace, resetAll } from '../../support/markers';

const TEXT = 'function a() {\n  return items.length;\n}\n\nfunction b() {\n  return items.length;\n}\n';
const FILE = uriOf('.vscode/shared-markers.json').fsPath;
const stored = () => readFileSync(FILE, 'utf8');

describe('A marker shared with the team', () => {
  let markers, document, marker, path;
  beforeEach(async () => {
    markers = await api();
    path = `${freshFolder()}/a b.txt`;
    const editor = await open(path, TEXT);
    document = editor.document;
    marker = await markers.updateMarker((await bookmarkLine(editor, 5)).id, { message: 'ours' });
    await vscode.commands.executeCommand('markers.share', { markerIds: [marker.id] });
  });
  afterEach(resetAll);
  const records = () => JSON.parse(stored()).markers;

  it('is in a file fit to commit, which is not rewritten when lines merely shift', async () => {
    const before = stored();
    assert.deepEqual(
      records().map((record) => [record.path, record.place.line]),
      [[path, 6]],
    );
    assert.ok(!before.includes(uriOf().fsPath));
    await replace(document, 'function b', '// new\nfunction b');
    await document.save();
    await markers.whenIdle();
    assert.equal(stored(), before);
  });

  it('is rewritten when its own line or its attributes change', async () => {
    await replace(document, 'b() {\n  return items.length', 'b() {\n  return items.length + 1');
    await document.save();
    await markers.updateMarker(marker.id, { message: 'new label' });
    assert.deepEqual(
      [records()[0].place.text, records()[0].attributes],
      ['  return items.length + 1;', { message: 'new label' }],
    );
  });

  it('comes and goes with the file, and finds its line in another version of the text', async () => {
    const committed = stored();
    await eventually(async () => {
      writeFileSync(FILE, '{ "version": 1, "markers": [] }');
      assert.deepEqual(await messages(), []);
    });
    await replace(document, 'function a', '// 1\n// 2\n// 3\n// 4\nfunction a');
    writeFileSync(FILE, `\ufeff${committed.replaceAll('\n', '\r\n')}`);
    await eventually(async () => assert.equal((await current(marker)).range.start.line, 9));
    assert.equal(await lineOf(marker), 'return items.length;');
  });

  it('leaves the file when it is no longer shared, and stays', async () => {
    await vscode.commands.executeCommand('markers.unshare', { markerIds: [marker.id] });
    await markers.whenIdle();
    assert.deepEqual([records(), await messages()], [[], ['ours']]);
  });

  it('stays the user’s own once it is, whatever other branches have', async () => {
    const committed = stored();
    await vscode.commands.executeCommand('markers.unshare', { markerIds: [marker.id] });
    const without = stored();
    const own = await markers.updateMarker(markers.findMarkers()[0].id, { message: 'mine' });
    for (const [text, expected] of [
      [committed, ['mine', 'ours']],
      [without, ['mine']],
    ]) {
      writeFileSync(FILE, text);
      await eventually(async () => assert.deepEqual(await messages(), expected));
    }
    assert.deepEqual([own.range.start.line, own.createdAt], [5, marker.createdAt]);
  });

  it('is never written over a merge conflict, and is once that is resolved', async () => {
    const clean = stored();
    const line = /^ {4}\{.*/m.exec(clean)[0];
    const theirs = line.replace(marker.id, 'their-id').replace('ours', 'theirs');
    const conflicted = clean.replace(line, `<<<<<<< HEAD\n${line}\n=======\n${theirs}\n>>>>>>> other`);
    writeFileSync(FILE, conflicted);
    await assert.rejects(
      markers.updateMarker(marker.id, { message: 'edited' }),
      /shared-markers.json. It has a merge conflict at line 4/,
    );
    assert.deepEqual([stored(), await messages()], [conflicted, ['edited', 'theirs']]);
    await eventually(() => {
      if (stored() === conflicted) writeFileSync(FILE, clean);
      assert.deepEqual(
        records().map(({ attributes }) => attributes.message),
        ['edited'],
      );
    });
  });
});
