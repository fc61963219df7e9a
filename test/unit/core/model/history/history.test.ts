import fc from 'fast-check';
import assert from 'node:assert/strict';
import { NO_HISTORY } from '../../../../../src/core/model/history/history';
import { lineOrigins, NEW_LINE } from '../../../../../src/core/model/history/lineOrigins';
import { Folders } from '../../../../../src/core/model/markers/folders';
import { doubtOf, narrowingAndDoubtOf, narrowingOf } from '../../../../../src/core/presentation/listings/labels';
import { planView } from '../../../../../src/core/presentation/listings/viewPlan';
import { buildRegistry } from '../../../../../src/core/registry/registry';
import { NO_FOCUS } from '../../../../../src/core/views/filterScope';

describe('The origins of lines', () => {
  it('pair equal lines, in order', () => {
    const lines = fc.array(fc.constantFrom('a', 'b', 'c', ''), { maxLength: 20 });
    fc.assert(
      fc.property(lines, lines, (before, now) => {
        const pairs = [...lineOrigins(before, now).entries()].filter(([, origin]) => origin !== NEW_LINE);
        return pairs.every(([line, origin], at) => now[line] === before[origin] && origin > (pairs[at - 1]?.[1] ?? -1));
      }),
    );
  });

  it('are found in a large file where every other line changed, or all were reversed', () => {
    const before = Array.from({ length: 40_000 }, (_, line) => `line ${line}`);
    const edited = before.map((text, line) => (line % 2 ? `${text}!` : text));
    assert.ok(lineOrigins(before, edited).every((origin, line) => origin === (line % 2 ? NEW_LINE : line)));
    assert.deepEqual([...lineOrigins(before, ['new', ...before.toReversed()]).slice(0, 2)], [NEW_LINE, 39_999]);
  });
});

describe('Views', () => {
  const registryOf = (declarations, history?) =>
    buildRegistry([{ origin: 'test', declarations, history }], new Folders([]));
  const planOf = (registry, state) =>
    planView(registry, registry.views.get('problems'), state, { focus: NO_FOCUS, showHints: false });
  const offered = ({ views }) => {
    const { columns, groupings, filters } = views.get('tasks');
    const ids = [...columns.map(({ field }) => field), ...groupings, ...filters].map(({ id }) => id);
    return ids.filter((id) => ['author', 'age', 'branch', 'mine'].includes(id)).join(' ');
  };

  it('offer what needs Git only with it', () => {
    assert.equal(offered(registryOf({}, { ...NO_HISTORY })), 'author age author branch mine');
    assert.equal(offered(registryOf({})), '');
    const plan = planOf(registryOf({}), { grouping: 'author', filters: { branch: true } });
    assert.deepEqual([plan.filters, plan.groupings.map(({ id }) => id)], [[], ['severity']]);
  });

  it('say so when a declared filter has no Git to ask', () => {
    const registry = registryOf({ filters: [{ id: 'New', scope: 'branch' }] });
    const plan = planOf(registry, {});
    assert.equal(narrowingOf(plan, registry.folders), 'New');
    assert.match(doubtOf(plan), /^Not known.*takes Git/);
    assert.match(narrowingAndDoubtOf(plan, registry.folders), /^New · Not known.*takes Git/);
  });

  it('leave a declared field "author" as it is', () => {
    const registry = registryOf({
      fields: [{ id: 'author' }],
      viewExtensions: [{ view: 'tasks', fields: ['author'] }],
    });
    assert.equal(offered(registry), 'author author');
    assert.equal(registry.mistakes.size, 0);
  });
});
