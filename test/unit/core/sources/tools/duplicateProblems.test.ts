import assert from 'node:assert/strict';
import { reportOwner } from '../../../../../src/core/model/markers/marker';
import { rangeOf } from '../../../../../src/core/model/text/range';
import { repeatsAmong } from '../../../../../src/core/sources/tools/duplicateProblems';
import { codeOf, kindOf, sourceOf } from '../../../../../src/core/sources/tools/sourcesAndCodes';
import { at, draft, newStore } from '../../../../support/core';

const store = newStore();
const problem = (owner, [source, code], message, more = {}) =>
  store.create(owner, at('a'), { ...draft(message, { source, ...(code && { code }), severity: 'error' }), ...more });
const reported = (name, message = 'm', more = {}) => problem(reportOwner('check'), name, message, more);
const live = (name, message = 'worded otherwise', more = {}) => problem('diagnostics', name, message, more);
const isRepeat = (finding, other) => repeatsAmong([finding, other]).has(finding);

// prettier-ignore
const NAMES = [
  [['pyright', 'reportCallIssue'], ['Pylance', 'reportCallIssue']],
  [['basedpyright', 'reportCallIssue'], ['Pyright', 'reportCallIssue']],
  [['mypy', 'arg-type'], ['Mypy', 'arg-type']],
  [['pylint', 'C0114'], ['Pylint', 'C0114:missing-module-docstring']],
  [['ruff', 'F401'], ['Ruff', 'F401']],
  [['clippy', 'clippy::needless_return'], ['clippy', 'needless_return']],
  [['rustc', 'E0308'], ['rust-analyzer', 'E0308']],
  [['oxlint', 'eslint(no-debugger)'], ['oxc', 'eslint(no-debugger)']],
  [['oxlint', 'eslint-plugin-react(jsx-key)'], ['oxc', 'react(jsx-key)']],
  [['stylelint', 'block-no-empty'], ['Stylelint', 'block-no-empty']],
  [['markdownlint', 'MD033'], ['markdownlint', 'MD033/no-inline-html']],
  [['shellcheck', 'SC2086'], ['shellcheck', '2086']],
  [['go vet', 'printf'], ['printf', 'default']],
];

describe("A tool's finding and its extension's", () => {
  for (const [own, theirs] of NAMES) {
    it(`are one problem, of one kind, as ${own.join(' ')} and ${theirs.join(' ')}`, () => {
      assert.ok(isRepeat(reported(own), live(theirs)));
      assert.equal(kindOf(reported(own)), kindOf(live(theirs)));
    });
  }

  it('are two if the rule or the tool differs', () => {
    assert.ok(!isRepeat(reported(['pylint', 'C0114']), live(['Pylint', 'C0115:missing-class-docstring'])));
    assert.ok(!isRepeat(reported(['shellcheck', 'SC2086']), live(['ts', '2086'])));
  });

  it('are matched by their first line where there is no code', () => {
    assert.ok(isRepeat(reported(['rustc'], 'expected `;`\nhelp: add it'), live(['rustc'], 'expected `;`\nadd it')));
    assert.ok(!isRepeat(reported(['rustc'], 'expected `;`'), live(['rustc'], 'expected `)`')));
  });

  it("are one at any of oxlint's labels", () => {
    const range = rangeOf(4, 0, 4, 1);
    const details = { related: [{ resource: at('a'), range, message: 'and here' }] };
    assert.ok(isRepeat(reported(['oxlint', 'R'], 'm', { details }), live(['oxc', 'R'], 'm', { range })));
    assert.ok(!isRepeat(reported(['rustc', 'R'], 'm', { details }), live(['rustc', 'R'], 'm', { range })));
  });

  it('keep the names that baselines are written with', () => {
    const marker = live(['Pylance', 'C0114:missing']);
    assert.deepEqual([sourceOf(marker), codeOf(marker)], ['pylance', 'C0114:missing']);
  });
});
