import assert from 'node:assert/strict';
import { ShownRows } from '../../../../src/editor/views/trees/shownRows';

const row = (label, more = {}) => ({ label, children: [], ...more });

/** Shows the top rows and the children of those that are `open`. */
function show(rows) {
  const source = {
    childrenOf: (parent) => (parent?.children ?? rows).map((node) => ({ ...node })),
    itemOf: ({ label }) => ({ label }),
    tooltipOf: ({ tooltip }) => tooltip,
  };
  const shown = new ShownRows(source);
  function serve(parent?) {
    const nodes = source.childrenOf(parent);
    shown.noteChildren(parent, nodes);
    for (const node of nodes) shown.noteItem(node, source.itemOf(node));
    nodes.filter(({ open }) => open).forEach(serve);
    return nodes;
  }
  const nodes = serve();
  const redrawsFor = (...next) => {
    rows = next;
    return !shown.catchUp();
  };
  return { shown, nodes, redrawsFor };
}

it('redraws for a row that is added, removed, moved or relabelled', () => {
  for (const labels of ['abc', 'a', 'ba', 'ax']) {
    assert.ok(show([row('a'), row('b')]).redrawsFor(...[...labels].map((label) => row(label))), labels);
  }
  assert.ok(!show([row('a'), row('b')]).redrawsFor(row('a'), row('b')));
});

it('redraws for a child only if it was shown, and gives a closed group its new children', () => {
  const next = row('group', { children: [row('new')] });
  assert.ok(show([row('group', { open: true, children: [row('old')] })]).redrawsFor(next));
  const { nodes, redrawsFor } = show([row('group', { children: [row('old')] })]);
  assert.ok(!redrawsFor(next));
  assert.deepEqual(nodes[0].children, [row('new')]);
});

it('redraws for a tooltip only if VS Code holds the old one', () => {
  const { shown, nodes, redrawsFor } = show([row('a', { tooltip: 'one' })]);
  assert.ok(!redrawsFor(row('a', { tooltip: 'two' })));
  shown.noteTooltip(nodes[0], 'two');
  assert.ok(!redrawsFor(row('a', { tooltip: 'two' })));
  assert.ok(redrawsFor(row('a', { tooltip: 'three' })));
});

it('redraws a row that the user has ticked', () => {
  const { shown, nodes, redrawsFor } = show([row('a')]);
  shown.forget(nodes[0]);
  assert.ok(redrawsFor(row('a')));
});

it('asks for no second redraw before the first has begun', () => {
  const { shown, redrawsFor } = show([row('a')]);
  shown.clear();
  assert.ok(!redrawsFor(row('b')));
});
