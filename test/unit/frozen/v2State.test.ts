// What 0.2.0 remembered in VS Code's state of the workspace and of the profile.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { planView } from '../../../src/core/presentation/listings/viewPlan';
import { declaredCheck } from '../../../src/core/sources/tools/projectCheck';
import { NO_FOCUS } from '../../../src/core/views/filterScope';
import { fingerprintOf, isTicked, wasShown } from '../../../src/node/tools/checkChoices';
import { at, draft, load, newStore, ROOT } from '../../support/core';
import { FROZEN_URI, keysGone } from '../../support/frozen';

const textOf = (path) => readFileSync(`test/fixtures/frozen/v2/${path}`, 'utf8');
const state = JSON.parse(textOf('workspaceState.json'));
const { registry } = load(textOf('project/markers.json'));
const checks = registry.tools.get(ROOT).checks.map((check) => ({ ...declaredCheck(check), folder: FROZEN_URI }));

/** How a view's tree groups, and the messages that it lists. Each marker is a path and a draft. */
function treeOf(id, markers) {
  const chosen = JSON.parse(JSON.stringify(state[`view.v1:${id}`]).replaceAll(FROZEN_URI, ROOT));
  const plan = planView(registry, registry.views.get(id), chosen, { focus: NO_FOCUS, showHints: false, isTree: true });
  const store = newStore(registry);
  const listed = markers.map(([path, one]) => store.create('user', at(path), one)).filter(plan.passes);
  return [plan.groupings.map(({ id }) => id), plan.order.sort(listed).map(({ attributes }) => attributes.message)];
}

describe('From 0.2.0,', () => {
  it('a hidden folder stays hidden', () => {
    const markers = ['js/a.mjs', 'json/b.js'].map((path) => [path, draft(path, { severity: 'error' })]);
    assert.deepEqual(treeOf('problems', markers), [['folderTree'], ['json/b.js']]);
  });

  it('a view shows only the chosen file, sorted within its starting layout', () => {
    const task = (message, line) => draft(message, { type: 'task', line });
    const markers = [
      ['src/cart.js', task('b', 0)],
      ['src/cart.js', task('a', 1)],
      ['notes.md', task('elsewhere', 0)],
    ];
    assert.deepEqual(treeOf('tasks', markers), [['file'], ['a', 'b']]);
  });

  it('bookmarks stay in the user’s own order', () => {
    const ranks = { last: {}, second: { order: 196608 }, first: { order: 65536 } };
    const markers = Object.entries(ranks).map(([message, rank], line) => [
      'src/cart.js',
      draft(message, { type: 'bookmark', line, ...rank }),
    ]);
    assert.deepEqual(treeOf('bookmarks', markers), [['file'], ['first', 'second', 'last']]);
  });

  it('Check Project knows what was shown, and what was ticked', () => {
    const choices = state['checkChoices.v1'];
    assert.deepEqual(
      checks.map((check) => `${check.title} ${wasShown(choices, check)} ${isTicked(choices, check)}`),
      ['audit true true', 'cells true true', 'spell true true', 'types true true', 'deploy true false'],
    );
  });

  it('a consent holds for its check, and for no other', () =>
    assert.deepEqual(
      checks.filter((check) => state['checkConsent.v1'][fingerprintOf(check)]).map(({ title }) => title),
      ['audit'],
    ));

  it('the keys of both states are still in the source', () => {
    const keys = Object.keys({ ...state, ...JSON.parse(textOf('globalState.json')) });
    assert.deepEqual(keysGone([...keys.map((key) => key.replace(/:.*/, ':')), 'import.taken:']), []);
  });
});
