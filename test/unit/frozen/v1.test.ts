// What version 1 wrote and offered. A later version may add to it, and must not take from it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { planView } from '../../../src/core/presentation/listings/viewPlan';
import { NO_FOCUS } from '../../../src/core/views/filterScope';
import { columnsOf } from '../../../src/core/views/viewState';
import { at, draft, load, newStore } from '../../support/core';
import { keysGone, namesGone, within } from '../../support/frozen';
import { publicNames, runCli } from '../../support/publicNames';

const V1 = 'test/fixtures/frozen/v1';
const textOf = (path) => readFileSync(`${V1}/${path}`, 'utf8');
const jsonOf = (path) => JSON.parse(textOf(path));

describe('From version 1,', function () {
  this.timeout(120_000);

  it('a markers.json with every key has no mistake', () =>
    assert.deepEqual(load(textOf('project/markers.json')).mistakes, []));

  it('every public name is still there', () => assert.deepEqual(namesGone(jsonOf('names.json'), publicNames()), []));

  it('the command prints the same JSON', () => {
    const { stdout, stderr, status } = runCli('list', `${V1}/project`, '--format', 'json', '--no-baseline');
    assert.equal(status, 0, stderr);
    assert.deepEqual(within(jsonOf('list.json'), JSON.parse(stdout)), jsonOf('list.json'));
  });

  it('a baseline’s fingerprints still match', () => {
    const check = (...flags) => runCli('check', `${V1}/project`, '--fail-on', 'hint', ...flags).status;
    assert.deepEqual([check(), check('--no-baseline')], [0, 1]);
  });

  it('a view’s remembered state means the same', () => {
    const { registry } = load(textOf('project/markers.json'));
    const [state, view] = [jsonOf('viewState.json'), registry.views.get('problems')];
    const store = newStore(registry);
    const plan = planView(registry, view, state, { focus: NO_FOCUS, showHints: false });
    const drafts = [
      draft('keep a', { severity: 'error', source: 'markers', code: 'no-var' }),
      draft('keep b', { severity: 'error', source: 'markers', code: 'no-var' }),
      draft('keep, but fails one filter', { severity: 'error' }),
      draft('not searched for', { severity: 'error', source: 'markers', code: 'no-var' }),
    ];
    const markers = store.replace('tool', at('src/a.js'), drafts);
    const suppressed = store.create('tool', at('src/a.js'), draft('eval', { source: 'markers', code: 'no-eval' }));
    assert.deepEqual(
      plan.order.sort(markers.filter(plan.passes)).map(({ attributes }) => attributes.message),
      ['keep b', 'keep a'],
    );
    assert.ok(registry.suppressionOf(suppressed) && plan.includes(suppressed));
    assert.deepEqual(
      plan.groupings.map(({ id }) => id),
      ['severity', 'file'],
    );
    const columns = columnsOf(view, state).map(({ field, visible, width }) => `${field.id} ${visible} ${width}`);
    assert.deepEqual(columns.slice(0, 2), ['code false undefined', 'description true 320']);
  });

  it('the keys of the workspace’s state are still in the source', () =>
    assert.deepEqual(keysGone(jsonOf('stateKeys.json')), []));

  it('a client of the whole API compiles', () => {
    const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
    const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
    const errors = ts.getPreEmitDiagnostics(ts.createProgram([`${V1}/client.ts`], options));
    assert.deepEqual(
      errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
      [],
    );
  });
});
