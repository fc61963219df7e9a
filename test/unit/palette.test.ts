import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { groupBy } from '../../src/core/collections';
import { likelyPanes } from '../../src/core/views/paneChoice';

const { commands, menus } = JSON.parse(readFileSync('package.json', 'utf8')).contributes;
const whenOf = (id) => menus.commandPalette.find(({ command }) => command === id)?.when ?? 'true';
const listed = commands.filter(({ command }) => whenOf(command) !== 'false');

describe('The palette', () => {
  it('has no title twice, whatever the category and the context', () => {
    const byTitle = groupBy(listed, ({ title }) => title.replace('…', '').toLowerCase());
    assert.deepEqual(
      [...byTitle.values()].filter(({ length }) => length > 1),
      [],
    );
  });

  it('has one condition for a command, since a second would list it again', () => {
    const ids = menus.commandPalette.map(({ command }) => command);
    assert.equal(new Set(ids).size, ids.length);
  });

  it('has one command in place of those of the panes', () => {
    for (const name of ['filters', 'sortBy', 'groupBy', 'thenBy', 'search', 'export', 'clearFilters']) {
      const ids = listed.map(({ command }) => command).filter((id) => id.endsWith(`.${name}`));
      assert.deepEqual(ids, [`markers.${name}`]);
    }
  });
});

describe('The pane that a command from the palette is meant for', () => {
  /** "tasks+2!" shows tasks, is in sight, was used second, and has nothing to do. */
  const meant = (...panes) =>
    likelyPanes(
      panes.map((name) => ({
        name,
        view: /\w+/.exec(name)[0],
        isVisible: name.includes('+'),
        lastUse: Number(/\d/.exec(name) ?? 0),
        canAct: !name.includes('!'),
      })),
    ).map(({ name }) => name);

  it('is the last used of those in sight', () => assert.deepEqual(meant('a+1', 'b+2', 'c-3'), ['b+2']));
  it('is the only one in sight', () => assert.deepEqual(meant('a-1', 'b+'), ['b+']));
  it('is asked for if none was used', () => assert.deepEqual(meant('a-', 'b+', 'c+'), ['b+', 'c+', 'a-']));
  it('is asked for if none is in sight', () => assert.deepEqual(meant('a-1', 'b-2'), ['b-2', 'a-1']));
  it('is one where it can act', () => assert.deepEqual(meant('a+2!', 'b+1', 'c+!'), ['b+1']));
  it('is one of the panes that show the same view', () => assert.deepEqual(meant('a-', 'a+', 'b+1!'), ['a+']));
});
