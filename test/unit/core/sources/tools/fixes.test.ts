import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isCurrentByTimes } from '../../../../../src/core/sources/tools/placing/staleReports';
import { folderWith, needsLinks } from '../../../../support/disk';
import { at, bytesOf, fixed, importFile, importOutput, result, sarif } from './importing';

const change = (uri, ...regions) => ({
  artifactLocation: { uri },
  replacements: regions.map((deletedRegion) => ({ deletedRegion, insertedContent: { text: 'X' } })),
});
const columns = (startColumn, endColumn) => ({ startLine: 1, startColumn, endColumn });

// prettier-ignore
describe("A report's fix", () => {
  const gives = (name, artifactChange, expected, links = undefined) =>
    it(name, async function () {
      if (links) needsLinks(this, 'anything');
      const top = folderWith({ 'w/a': 'abcd\r\ne', b: 'b', ...links });
      const [file] = (await importOutput(join(top, 'w'), sarif([result(at('a'), { fixes: [{ artifactChanges: [artifactChange] }] })]))).files;
      assert.equal(fixed(file, file.findings[0].fixes[0]), expected);
    });

  gives('refers to the unmodified file', change('a', columns(3, 5), columns(1, 1)), 'XabX\r\ne');
  gives('takes a whole line', change('a', { startLine: 1, startColumn: 1, endLine: 2, endColumn: 1 }), 'Xe');
  gives('is refused if it overlaps', change('a', columns(1, 3), columns(2, 4)), 'Its edits overlap.');
  gives('is refused past the text', change('a', { charOffset: 6, charLength: 9 }), 'It changes a place that a does not have.');
  gives('is refused outside', change('../b', columns(1, 2)), 'It changes ../b, which is not in the workspace.');
  gives('is refused through a link', change('link', columns(1, 2)), 'It changes link, which is not in the workspace.', { 'w/link': '-> ../b' });
});

// prettier-ignore
describe('The text that the tool saw', () => {
  /** The report is older than the file. */
  function workspaceWith(report, text = 'let a\n') {
    const root = folderWith({ a: text, report: bytesOf(report) });
    utimesSync(join(root, 'report'), 1000, 1000);
    return root;
  }
  const seen = async (root, more?) => (await importFile(root, 'report', more)).files.map(({ text, isAsSeen }) => [text, isAsSeen])[0];
  const is = (name, report, ...expected) => it(name, async () => assert.deepEqual(await seen(workspaceWith(report)), expected));
  const artifact = (fields) => sarif([result(at('a'))], { artifacts: [{ location: { uri: 'a' }, ...fields }] });
  const hashed = (text) => artifact({ hashes: { 'sha-256': createHash('sha256').update(text).digest('hex') } });
  const quoted = (text) => sarif([result(at('a', { startLine: 1, snippet: { text } }))]);

  is('is in doubt if the file is newer', artifact({}), 'let a\n', false);
  is("is the report's copy", artifact({ contents: { text: 'old' } }), 'old', true);
  is("is ESLint's output after --fix", [{ filePath: 'a', messages: [{ line: 1 }], output: 'new' }], 'new', true);
  is('is no copy that is too short', [{ filePath: 'a', messages: [{ line: 10 }], source: 'a' }], 'let a\n', false);
  is('is proved by a hash', hashed('let a\n'), 'let a\n', true);
  is('has the line ends that were hashed', hashed('let a\r\n'), 'let a\r\n', true);
  is('is disproved by a hash', hashed('let b\n'), 'let a\n', false);
  is('is proved by a snippet', quoted('let a'), 'let a\n', true);
  it('is disproved by a snippet', async () => assert.equal((await importOutput(folderWith({ a: 'let a' }), quoted('let b'))).files[0].isAsSeen, false));

  it('may have been copied just after the report, but not edited', () => {
    const times = [[0, 90], [101, 101], [0, 101], [101, 110], [200, 200]];
    const verdicts = times.map(([created, modified]) => isCurrentByTimes({ createdAt: created * 1000, modifiedAt: modified * 1000 }, 100_000));
    assert.deepEqual(verdicts, [true, true, false, false, false]);
  });

  it('is remembered for the same report, unless the archive is damaged', async () => {
    const root = folderWith({ a: 'first', report: 'a:1: error: m' });
    const archive = join(folderWith({}), 'new/texts.gz');
    const textAfter = async (file, content) => (writeFileSync(file, content), (await seen(root, { archive }))[0]);
    await seen(root, { archive });
    assert.equal(await textAfter(join(root, 'a'), 'second'), 'first');
    assert.equal(await textAfter(join(root, 'report'), 'a:1: error: n'), 'second');
    assert.equal(await textAfter(join(root, 'a'), 'third'), 'second');
    assert.equal(await textAfter(archive, 'damaged'), 'third');
  });
});
