import assert from 'node:assert/strict';
import { formatBaseline, parseBaseline } from '../../../src/core/sources/baseline/baseline';
import { applyBaseline, problemsAt } from '../../../src/node/pipeline';
import { knownAmong } from '../../support/baseline';
import { at, draft, load, newStore } from '../../support/core';

it('A baseline still hides a problem after two passes over the same reading of its file', () => {
  const { registry } = load();
  const store = newStore(registry);
  const [{ id }] = store.replace('report:a', at('a.ts'), [draft('Known', { severity: 'error' })]);
  const problems = problemsAt(store, registry, at('a.ts'), ['one']);
  const baseline = parseBaseline(formatBaseline([problems]));
  for (let pass = 0; pass < 2; pass++) applyBaseline(store, at('a.ts'), knownAmong(problems, baseline));
  assert.equal(store.get(id).isBaselined, true);
});
