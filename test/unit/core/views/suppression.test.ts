import assert from 'node:assert/strict';
import { REACHES, suppressionFor } from '../../../../src/core/views/newSuppression';
import { at, draft, FOLDERS, load, newStore } from '../../../support/core';

const store = newStore();
const problem = (owner, [source, code], message) =>
  store.create(owner, at('src/a'), draft(message, { source, ...(code && { code }), severity: 'error' }));
const reported = (name, message = 'said (so)') => problem('report:check', name, message);
const live = (name, message = 'said (so)\n\nhelp: a note') => problem('diagnostics', name, message);
const twinned = (one, other) => [
  { ...one, twins: [other.attributes] },
  { ...other, twins: [one.attributes] },
];
const entryOf = (marker, reach) => JSON.parse(JSON.stringify(suppressionFor(marker, reach, FOLDERS)));
const hides = (entry, ...markers) => markers.map(load({ suppressions: [entry] }).registry.suppressionOf).map(Boolean);

// prettier-ignore
const NAMES = [
  [['tsc', 'TS2304'], ['ts', '2304'], ['ts', '2304']],
  [['ruff', 'F401'], ['Ruff', 'F401'], ['ruff', 'F401']],
  [['pyright', 'reportCallIssue'], ['Pylance', 'reportCallIssue'], ['pyright', 'reportCallIssue']],
  [['pylint', 'C0114'], ['Pylint', 'C0114:missing-module-docstring'], ['pylint', 'C0114']],
  [['clippy', 'clippy::needless_return'], ['clippy', 'needless_return'], ['clippy', 'needless_return']],
  [['rustc', 'E0308'], ['rust-analyzer', 'E0308'], ['rustc', 'E0308']],
  [['oxlint', 'eslint-plugin-react(jsx-key)'], ['oxc', 'react(jsx-key)'], ['oxlint', 'react(jsx-key)']],
  [['oxlint'], ['oxc'], ['oxlint', undefined]],
  [['markdownlint', 'MD033'], ['markdownlint', 'MD033/no-inline-html'], ['markdownlint', 'MD033']],
  [['shellcheck', 'SC2086'], ['shellcheck', '2086'], ['shellcheck', '2086']],
  [['go vet', 'printf'], ['printf', 'default'], ['go vet', 'printf']],
];

describe('Suppressing a problem that a tool and its extension both report', () => {
  for (const [own, theirs, written] of NAMES) {
    it(`writes one entry for ${own.join(' ')} and ${theirs.join(' ')}, which hides both and no other`, () => {
      const other = reported([own[0], 'X1'], 'said (so), and more');
      for (const reach of REACHES) {
        const entry = entryOf(reported(own), reach);
        assert.deepEqual(entryOf(live(theirs), reach), entry);
        assert.deepEqual([entry.source, entry.code], written);
        assert.deepEqual(hides(entry, reported(own), live(theirs), other), [true, true, false], reach);
      }
    });

    it(`still takes the entries that were written for ${own.join(' ')} and ${theirs.join(' ')}`, () => {
      for (const marker of [reported(own), live(theirs)]) {
        const { source, code } = marker.attributes;
        assert.deepEqual(hides({ source, code }, marker), [true]);
      }
    });
  }

  const [finding, diagnostic] = [reported(['rustc', 'E0308'], 'mismatched'), live(['rust-analyzer', 'E0308'], 'a|b')];

  it('covers both wordings of a message', () => {
    const [entry, same] = twinned(finding, diagnostic).map((marker) => entryOf(marker, 'message'));
    assert.deepEqual(same, entry);
    assert.deepEqual(hides(entry, finding, diagnostic, live(['rustc', 'E0308'], 'a')), [true, true, false]);
  });

  it('hides the extension’s wording when it appears later', () =>
    assert.deepEqual(hides(entryOf(finding, 'message'), diagnostic, ...twinned(finding, diagnostic)), [
      false,
      true,
      true,
    ]));

  it('names both tools if they differ, but lets neither silence the other', () => {
    for (const pair of [
      [reported(['flake8', 'F401']), live(['Ruff', 'F401'])],
      [reported(['go'], 'undefined: a'), live(['compiler', 'UndeclaredName'], 'undefined: a')],
    ]) {
      const [entry, same] = twinned(...pair).map((marker) => entryOf(marker, 'file'));
      assert.deepEqual(same, entry);
      assert.deepEqual(hides(entry, ...pair), [true, true]);
      assert.deepEqual(hides({ source: pair[0].attributes.source }, ...twinned(...pair)), [true, false]);
    }
  });

  it('takes a source alone at its word, and keeps Clippy apart from rustc', () => {
    for (const entry of [{ source: 'rust-analyzer' }, { source: 'clippy' }, { source: 'clippy', message: 'mis' }])
      assert.deepEqual(hides(entry, finding), [false]);
  });

  it('is undone from either row by removing every entry for it', () => {
    const suppressions = [
      { source: 'rustc', code: 'E0308', message: 'mismatched' },
      { source: 'rustc', code: 'E0001' },
      { source: 'rust-analyzer', code: 'E0308', message: 'a|b' },
    ];
    const { suppressionsOf } = load({ suppressions }).registry;
    for (const marker of twinned(finding, diagnostic))
      assert.deepEqual(
        suppressionsOf(marker).map(({ path }) => path[1]),
        [0, 2],
      );
  });
});
