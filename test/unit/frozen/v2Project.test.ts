// What 0.2.0 offered, and wrote into a project. A later version may add to it, and must not take from it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { anchorOfTeamPlace, formatTeamFile, parseTeamFile } from '../../../src/core/keeping/storage/teamFile';
import { load } from '../../support/core';
import { namesGone, within } from '../../support/frozen';
import { publicNames, runCli } from '../../support/publicNames';

const V2 = 'test/fixtures/frozen/v2';
const textOf = (path) => readFileSync(`${V2}/${path}`, 'utf8');
const jsonOf = (path) => JSON.parse(textOf(path));

function listed(...flags) {
  const { stdout, stderr, status } = runCli('list', `${V2}/project`, '--run-checks', '--format', 'json', ...flags);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

/** Each marker of a file in the team's format, with the text that it covers. */
function markersIn(path) {
  const { records, fault } = parseTeamFile(textOf(path));
  assert.equal(fault, undefined);
  assert.deepEqual(JSON.parse(formatTeamFile(records, '\n')), jsonOf(path), 'writing it again loses nothing');
  return records.map(({ folder, path, type, attributes, place }) => {
    const { lines, range } = place ? anchorOfTeamPlace(place) : {};
    return [folder, path, type, attributes, range && lines[range.startLine].slice(range.startColumn, range.endColumn)];
  });
}

describe('From 0.2.0,', function () {
  this.timeout(120_000);

  it('a markers.json with every new key has no mistake', () =>
    assert.deepEqual(load(textOf('project/markers.json')).mistakes, []));

  it('every public name is still there', () => assert.deepEqual(namesGone(jsonOf('names.json'), publicNames()), []));

  it('the command prints the same JSON', () =>
    assert.deepEqual(within(jsonOf('list.json'), listed('--no-baseline')), jsonOf('list.json')));

  it('a baseline still hides the findings of checks, also in a cell or with no file', () => {
    const tasks = jsonOf('list.json').filter(({ type }) => type === 'task');
    assert.deepEqual(within(tasks, listed()), tasks);
  });

  it('a shared marker is in its notebook’s cells', () =>
    assert.deepEqual(markersIn('project/.vscode/shared-markers.json'), [
      [undefined, 'model.ipynb/#cells', 'bookmark', { message: 'shared cell', order: 65536 }, 'train'],
    ]));

  it('an export has all its markers, with their notes and order', () => {
    const loop = { message: 'the loop', list: 'Reading', note: 'Sums the prices.\n\nIn € 😀' };
    const start = { message: 'start here', list: 'Reading', order: 196608 };
    assert.deepEqual(markersIn('export.json'), [
      ['workspace', 'model.ipynb/#cells', 'bookmark', { message: 'in a cell', order: 131072 }, 'score'],
      ['workspace', 'src', 'task', { message: 'on a folder', priority: 'high' }, undefined],
      ['workspace', 'src/cart.js', 'bookmark', loop, 'for (const item of items) sum += item.price;'],
      ['workspace', 'src/cart.js', 'bookmark', start, 'eval(query)'],
    ]);
  });

  it('an export of a later version is refused', () => {
    const { records, fault } = parseTeamFile(JSON.stringify({ ...jsonOf('export.json'), version: 1000 }));
    assert.deepEqual([records, fault.kind], [[], 'newer']);
  });
});
