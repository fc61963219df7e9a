import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, eventually, open, until, uriOf, write } from '../../support/editor';
import {
  configure,
  current,
  freshFolder,
  messages,
  openMarked,
  replace,
  resetAll,
  textOf,
} from '../../support/markers';

const never = () => new Promise(() => undefined);
async function logText() {
  await vscode.commands.executeCommand('markers.showLog');
  return vscode.workspace.textDocuments
    .find(({ uri }) => uri.scheme === 'output' && uri.path.includes('Markers'))
    ?.getText();
}
const findWords = ({ text }) =>
  text.split('\n').flatMap((line, n) =>
    [...line.matchAll(/bad\w*/g)].map(({ 0: message, index }) => ({
      range: new vscode.Range(n, index, n, index + message.length),
      attributes: { message, code: 'word' },
    })),
  );

describe('Another extension', () => {
  let markers, root, owned;
  before(() => vscode.workspace.getConfiguration('markers').update('fixes.timeout', 1, true));
  after(() => vscode.workspace.getConfiguration('markers').update('fixes.timeout', undefined, true));
  beforeEach(async () => {
    markers = await api();
    root = freshFolder();
    owned = [];
  });
  afterEach(async () => {
    vscode.Disposable.from(...owned).dispose();
    await resetAll();
  });
  const own = (disposable) => owned[owned.push(disposable) - 1];
  const hold = (expected) => eventually(async () => assert.deepEqual(await messages(), expected));
  const rows = (view, options?) =>
    markers
      .queryView(view, options)
      .map(({ label, markers }) => `${label}: ${markers.map(({ attributes }) => attributes.message)}`);
  const note = (message, attributes = {}) =>
    markers.createMarker({ type: 'text', resource: uriOf('a'), attributes: { message, ...attributes } });

  it('contributes declarations until it disposes them, and is told of a wrong form', async () => {
    const registration = own(
      markers.registerContribution('mine', {
        markerTypes: [{ id: 'odd', super: 'task' }],
        views: [{ id: 'odds', types: ['odd'] }],
      }),
    );
    await markers.createMarker({ type: 'odd', resource: uriOf('a'), attributes: { message: 'm' } });
    assert.deepEqual([rows('odds'), await messages({ type: 'task' })], [['odds: m'], ['m']]);
    registration.dispose();
    assert.throws(() => markers.queryView('odds'), /Unknown view/);
    assert.throws(() => markers.registerContribution('mine', { views: [{}] }), /"mine" has mistakes. At views.0.id/);
  });

  it('validates closed, edited and deleted files by glob or content type, even with nothing else to scan for', async () => {
    await configure({ tasks: { enabled: false }, contentTypes: [{ id: 'wordy', extensions: ['.wordy'] }] });
    const closed = await write(`${root}/a.w`, 'badA');
    await write(`${root}/b.wordy`, 'badB');
    await write(`${root}/c.txt`, 'badC');
    const byGlob = own(markers.registerValidator({ id: 'glob', files: '**/*.w', validate: findWords }));
    own(markers.registerValidator({ id: 'type', contentType: 'wordy', validate: findWords }));
    await markers.whenIdle();
    assert.deepEqual(await messages(), ['badA', 'badB']);
    assert.deepEqual(markers.findMarkers({ resource: closed })[0].attributes, {
      source: 'glob',
      severity: 'error',
      message: 'badA',
      code: 'word',
    });

    await replace((await open(closed)).document, 'badA', 'badUnsaved');
    await vscode.workspace.fs.delete(uriOf(`${root}/b.wordy`));
    await hold(['badUnsaved']);
    byGlob.dispose();
    assert.deepEqual(await messages(), []);
  });

  it('has its validator cancelled by an edit, and contained when it throws or hangs', async () => {
    const tokens = [];
    for (const name of ['throws', 'hangs', 'badOk']) await write(`${root}/${name}.w`, name);
    const validate = (file, token) => {
      if (file.text === 'throws') throw new Error('broken');
      if (file.text === 'slow') tokens.push(token);
      return ['hangs', 'slow'].includes(file.text) ? never() : findWords(file);
    };
    own(markers.registerValidator({ id: 'moody', files: '**/*.w', validate }));
    await markers.whenIdle();
    assert.deepEqual(await messages(), ['badOk']);
    await eventually(async () => {
      assert.match(
        await logText(),
        /The validator "moody" failed: broken[^]*The validator "moody" failed: .* did not answer in time/,
      );
    });

    const { document } = await open(`${root}/open.w`, 'slow');
    await until(() => tokens.length > 0);
    await replace(document, 'slow', 'badQuick');
    await hold(['badOk', 'badQuick']);
    assert.ok(tokens.every((token) => token.isCancellationRequested));
  });

  describe('with a resolution generator', () => {
    let files;
    const upperCase = ({ resource, range }, { text }) => {
      const edit = new vscode.WorkspaceEdit();
      edit.replace(resource, range, text.slice(range.start.character, range.end.character).toUpperCase());
      return edit;
    };
    beforeEach(async () => {
      files = [await write(`${root}/a.w`, 'badA badB'), await write(`${root}/b.w`, 'badC badOdd')];
      own(markers.registerValidator({ id: 'words', files: '**/*.w', validate: findWords }));
      await markers.whenIdle();
    });
    async function fixAll() {
      const [first] = markers.findMarkers({ resource: files[0] });
      const [resolution] = await markers.getResolutions([first]);
      const { skipped } = await resolution.apply([first, ...(await resolution.findOtherMarkers('workspace'))]);
      return [...(await Promise.all(files.map(textOf))), ...skipped.map(({ reason }) => reason)];
    }

    it('fixes the markers that it finds', async () => {
      const findOtherMarkers = (others) => others.filter(({ attributes }) => attributes.message !== 'badOdd');
      const getResolutions = () => [
        { label: 'Weak', relevance: -1, run: never },
        { label: 'Shout', findOtherMarkers, createEdit: upperCase },
      ];
      own(
        markers.registerResolutionGenerator({
          id: 'shout',
          type: 'org.eclipse.core.resources.problemmarker',
          attributes: { code: 'word' },
          getResolutions,
        }),
      );
      own(
        markers.registerResolutionGenerator({
          id: 'elsewhere',
          attributes: { code: 'other' },
          getResolutions: () => [{ label: 'A', relevance: 9 }],
        }),
      );
      assert.deepEqual(await fixAll(), ['BADA BADB', 'BADC badOdd']);
    });

    it('is bound by a declaration, and loses only the markers that it fails on', async () => {
      const createEdit = (marker, file) =>
        marker.attributes.message === 'badB' ? Promise.reject(new Error('no')) : upperCase(marker, file);
      own(
        markers.registerResolutionGenerator({
          id: 'com.example.Shout',
          getResolutions: () => [{ label: 'Shout', createEdit }],
        }),
      );
      own(markers.registerResolutionGenerator({ id: 'slips', type: 'problem', getResolutions: () => [undefined] }));
      own(markers.registerResolutionGenerator({ id: 'hangs', type: 'problem', getResolutions: never }));
      await configure({ resolutionGenerators: [{ provider: 'com.example.Shout', type: 'problem' }] });
      assert.deepEqual(await fixAll(), [
        'BADA badB',
        'BADC BADODD',
        'The resolution generator "com.example.Shout" failed: no',
      ]);
    });
  });

  it('updates or deletes markers after an edit', async () => {
    const { document, marker } = await openMarked(`${root}/a.txt`, 'a «word» here', 'text');
    const update = ({ range }, { text }) =>
      text.includes('stop') ? 'delete' : { column: range.start.character, message: null };
    own(markers.registerMarkerUpdater({ id: 'throws', type: 'text', update: () => Promise.reject(new Error('no')) }));
    own(markers.registerMarkerUpdater({ id: 'column', type: 'text', update }));
    await replace(document, 'a ', 'one ');
    await markers.whenIdle();
    assert.deepEqual((await current(marker)).attributes, { column: 4 });
    await replace(document, 'here', 'stop');
    await markers.whenIdle();
    assert.deepEqual(markers.findMarkers(), []);
  });

  it('computes fields and filters, and the view works without them', async () => {
    await configure({
      fields: [{ id: 'length', provider: 'com.example.Length' }],
      views: [{ id: 'notes', types: ['text'], fields: ['length', 'description'] }],
    });
    for (const message of ['ccc', 'bbbbbbbbbb', 'd']) await note(message);
    assert.deepEqual(rows('notes'), ['notes: bbbbbbbbbb,ccc,d']);
    const field = own(
      markers.registerField({ id: 'com.example.Length', compute: ({ attributes }) => attributes.message.length }),
    );
    const accepts = ({ attributes }) =>
      attributes.message === 'd' ? attributes.no.such : attributes.message.length > 3;
    const filter = own(markers.registerFilter({ id: 'long', name: 'Long', view: 'notes', enabled: true, accepts }));
    assert.deepEqual(rows('notes'), ['notes: d,bbbbbbbbbb']);
    field.dispose();
    filter.dispose();
    assert.deepEqual(rows('notes'), ['notes: bbbbbbbbbb,ccc,d']);
  });

  it('drops and rewrites other producers’ problems, until it is disposed', async () => {
    const collection = own(vscode.languages.createDiagnosticCollection());
    const publish = (...words) =>
      collection.set(
        uriOf('a'),
        words.map((word, line) => new vscode.Diagnostic(new vscode.Range(line, 0, line, 1), word)),
      );
    await write('a', '');
    publish('drop', 'soften');
    await hold(['drop', 'soften']);
    const ids = markers.findMarkers().map(({ id }) => id);
    const kinds = [];
    own(
      markers.onDidChangeMarkers((deltas) =>
        kinds.push(...deltas.map(({ kind, marker }) => `${kind} ${marker.attributes.message}`)),
      ),
    );

    own(markers.registerParticipant({ id: 'throws', process: () => assert.fail('broken') }));
    const process = ({ attributes }) => (attributes.message.startsWith('drop') ? 'drop' : { severity: 'info' });
    const participant = own(markers.registerParticipant({ id: 'calm', process }));
    publish('drop', 'soften', 'drop too', 'more');
    await hold(['more', 'soften']);
    assert.deepEqual([markers.findMaxSeverity(), rows('problems')], ['info', ['Infos: more,soften']]);
    assert.deepEqual(kinds, ['removed drop', 'changed soften', 'added more']);

    participant.dispose();
    assert.deepEqual(
      [
        markers.findMaxSeverity(),
        markers
          .findMarkers()
          .slice(0, 2)
          .map(({ id }) => id),
      ],
      ['error', ids],
    );
  });

  it('reads source elements and content descriptions', async () => {
    const { document } = await open(`${root}/cart.ts`, 'export class Cart {\n  add() {}\n  total() {}\n}\n');
    const at = (line) =>
      until(() => markers.elements.at(document.uri, new vscode.Position(line, 3)), 'symbols', 90_000);
    const [add, total] = [await at(1), await at(2)];
    assert.deepEqual(
      [total.handle.qualifiedName, total.handle.kind, document.getText(total.nameRange)],
      ['Cart.total', vscode.SymbolKind.Method, 'total'],
    );
    assert.equal(markers.elements.commonAncestor(add.handle, total.handle).name, 'Cart');
    await replace(document, '  add', '\n  add');
    assert.equal(
      (await markers.elements.bodyOf(markers.elements.parse(document.uri, total.handle.id))).range.start.line,
      3,
    );

    const script = await write(`${root}/run`, Buffer.from('\ufeff#!/usr/bin/env python3\n', 'utf16le'));
    assert.deepEqual(await markers.describeContent(script), {
      contentType: 'python',
      charset: 'utf16le',
      byteOrderMark: true,
    });
  });
});
