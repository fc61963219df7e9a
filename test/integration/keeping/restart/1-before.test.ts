import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, open, uriOf } from '../../../support/editor';
import { bookmarkLine, configure, messages, replace } from '../../../support/markers';

it('Before a restart, markers of every kind are made', async () => {
  const markers = await api();
  await configure({
    markerTypes: [
      { id: 'kept', persistent: true },
      { id: 'child', super: 'kept' },
    ],
  });
  const create = (type, message, more = {}) =>
    markers.createMarker({ type, resource: uriOf('a.txt'), attributes: { message, ...more } });

  const editor = await open('a.txt', 'one\ntwo\nthree\n');
  const bookmark = await bookmarkLine(editor, 1);
  await markers.updateMarker(bookmark.id, { message: 'bookmark', ownId: bookmark.id });
  await replace(editor.document, 'one', 'zero\none');
  await editor.document.save();

  await create('kept', 'declared persistent');
  await create('child', 'persistence is not inherited');
  await create('unheardOf', 'undeclared');
  await create('task', 'transient', { transient: true });
  await markers.updateMarker((await create('task', 'made transient')).id, { transient: true });
  await markers.deleteMarkers([(await create('task', 'deleted')).id]);
  await markers.createMarker({ type: 'task', resource: uriOf(), attributes: { message: 'on the folder' } });
  await markers.createMarker({
    type: 'task',
    resource: vscode.Uri.file(process.execPath),
    attributes: { message: 'outside' },
  });
  assert.equal((await messages()).length, 8);
});
