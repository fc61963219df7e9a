import assert from 'node:assert/strict';
import { ownActionsAmong, probeFor, subtract } from '../../../../src/core/fixes/actionsOfProblem';
import {
  isAiAction,
  isForWholeFile,
  modelsAmong,
  onlyShows,
  pickLike,
  shapeOf,
} from '../../../../src/core/fixes/actionTitles';
import { summaryOf } from '../../../../src/core/fixes/fixVerdict';
import { rangeOf } from '../../../../src/core/model/text/range';

const titled = (title) => ({ title, shape: shapeOf(title, '') });

describe('Two fixes', () => {
  for (const [a, relation, b, subjects = ['', '']] of [
    ["Remove unused declaration for: 'a'", 'is like', "Remove unused declaration for: 'declaration'"],
    ["Remove unused declaration for: 'a'", 'is unlike', "Remove import from './lib'"],
    ['Add import from "./a"', 'is like', 'Add import from "@scope/b"'],
    ['Add import from "./a"', 'is like', 'Update import from "./b"'],
    ['from pkg.util import helper', 'is like', 'from pathlib import Path', ['helper', 'Path']],
    ['import os', 'is like', 'import numpy as np', ['os', 'np']],
    ['Import `std::fmt`', 'is like', 'Import `foo`'],
    ["Don't capture 'x'", 'is unlike', "Don't move 'x'"],
    ['Add "it\'s" to dictionary', 'is like', 'Add "colour" to dictionary'],
    ['Remove unused import: os', 'is like', 'Remove unused import: collections.abc'],
    ['Import List (java.util)', 'is like', 'Import Duration (java.time)', ['List', 'Duration']],
    ['Delete count', 'is like', 'Delete totalSize', ['count', 'totalSize']],
    ['Disable no-var for this line', 'is unlike', 'Disable no-var for the entire file'],
    ['Ruff (UP031): Replace with format specifiers', 'is unlike', 'Ruff (UP031): Disable for this line'],
    ['Ruff (F401): Remove unused import: `os`', 'is like', 'Ruff (F401): Remove unused import: `sys`'],
    ['Replace with: a + b', 'is like', 'Replace with: total'],
    ["Import 'List' (java.util)", 'is like', "Import 'Cart' (shop)"],
    ["Remove 'a' (and its uses)", 'is unlike', "Remove 'b' (keep side effects)"],
    ['Include "a.h" for symbol Foo', 'is like', 'Include <vector> for symbol std::vector', ['Foo', 'vector']],
    ['Add "import os"', 'is like', 'Add "from a import b"'],
    ['Add "import os"', 'is unlike', 'Add "# type: ignore"'],
    ['Add @Override annotation', 'is unlike', 'Add @Deprecated annotation'],
    ["Remove import from './a'", 'is like', "Remove import from './b'", ['import', 'b']],
    ['Make it private', 'is unlike', 'Make it public'],
  ]) {
    it(`${a} ${relation} ${b}`, () =>
      assert.equal(shapeOf(a, subjects[0]) === shapeOf(b, subjects[1]), relation === 'is like'));
  }
});

describe('Among several like fixes', () => {
  const offered = ['Import from "a"', 'Import from "b"', 'Ignore'].map(titled);
  it('the one with the same title is taken', () =>
    assert.equal(pickLike(offered, titled('Import from "b"')), offered[1]));
  it('none is guessed', () => assert.equal(pickLike(offered, titled('Import from "c"')), 'ambiguous'));
  it('a lone one needs no equal title', () =>
    assert.equal(pickLike(offered.slice(1), titled('Import from "c"')), offered[1]));
  const pick = (model, modelSubject, titles, subject) => {
    const about = (title, name) => ({ title, subject: name, shape: shapeOf(title, name) });
    const picked = pickLike(
      titles.map((title) => about(title, subject)),
      about(model, modelSubject),
    );
    return picked.title ?? picked;
  };
  it('a module whose name is a plain word is a candidate too', () => {
    const titles = ['from collections import OrderedDict', 'from typing_extensions import OrderedDict'];
    assert.equal(pick('from pkg.util import helper', 'helper', titles, 'OrderedDict'), 'ambiguous');
    assert.equal(pick('Qualify with a.b', 'x', ['Qualify with std', 'Qualify with c.d'], 'y'), 'ambiguous');
  });
  it('the one from the picked module is taken, however it is worded', () => {
    assert.equal(pick('from a import x', 'x', ['from b import y', 'from a import y'], 'y'), 'from a import y');
    const titles = ['Add import from "b"', 'Update import from "a"'];
    assert.equal(pick('Add import from "a"', 'x', titles, 'y'), titles[1]);
  });
  it('each is offered by its title, and the rest once', () => {
    const others = ['Import from "c"', 'Import from "d"'].map((title) => [title, 'Ignore'].map(titled));
    const titles = modelsAmong([offered, ...others]).map(({ title }) => title);
    assert.deepEqual(titles, ['Ignore', 'Import from "c"', 'Import from "a"', 'Import from "b"']);
  });
});

describe('An AI action', () => {
  for (const [title, ids, expected] of [
    ['Fix', ['quickfix.copilot', 'inlineChat.start'], true],
    ['Fix using Copilot', [], true],
    ['Fix with Cline', ['quickfix', 'cline.fixWithCline'], true],
    ['Fix with Roo Code', [], true],
    ['Implement with AI', [], true],
    ['Add a body', ['quickfix', '_typescript.compositeCommand', '_typescript.quickFix.editorChatReplacement2'], true],
    ["Remove unused declaration for: 'AI'", ['quickfix', '_typescript.applyCodeActionCommand'], false],
    ['Use the main path', ['quickfix', 'tailwind.fix'], false],
  ]) {
    it(`${expected ? 'is' : 'is not'} "${title}"`, () => assert.equal(isAiAction(title, ids), expected));
  }
});

describe('An action', () => {
  for (const [title, id, expected] of [
    ['Show documentation for no-var', 'eslint.openRuleDoc', 'only shows'],
    ['More information about MD009/no-trailing-spaces', 'vscode.open', 'only shows'],
    ['Ruff (F401): Open documentation', 'ruff.run', 'only shows'],
    ['Disable no-var for the entire file', 'eslint.applyDisableFile', 'is for its file'],
    ['Fix all auto-fixable problems', 'eslint.applyAllFixes', 'is for its file'],
    ['Fix all violations of MD009 in the document', 'markdownlint.fixAll', 'is for its file'],
    ['Suppress rule lint/style/useConst for the whole file.', '', 'is for its file'],
    ['Disable no-var for this line', 'eslint.applyDisableLine', 'is for its problem'],
    ['Implement all members', '', 'is for its problem'],
    ["Change spelling to 'in file'", '', 'is for its problem'],
  ]) {
    it(`"${title}" ${expected}`, () => {
      const reach = isForWholeFile(title) ? 'is for its file' : 'is for its problem';
      assert.equal(onlyShows(title, id) ? 'only shows' : reach, expected);
    });
  }
});

describe('A problem’s own actions', () => {
  const titles = (...all) => all.map((title, index) => ({ title, index }));
  it('include one that the problems around it have too', () =>
    assert.deepEqual(subtract(['fix', 'fix', 'fix', 'outer'], [['fix', 'fix', 'outer'], ['fix']], String), ['fix']));
  it('are told from a twin’s by the names in its message', () => {
    const messages = ["Class 'C' lacks 'A'.", "Class 'C' lacks 'B'."];
    const offered = titles("Implement 'A'", "Implement 'B'", "Remove 'C'");
    assert.deepEqual(ownActionsAmong(offered, messages, 1), offered.slice(1));
  });
  it('or else by their order', () => {
    const offered = titles('Fix', 'Fix', 'Disable');
    assert.deepEqual(ownActionsAmong(offered, ['Above', 'Below'], 1), offered.slice(1));
  });
});

describe('The place to ask for a problem’s fixes', () => {
  const span = (from, to) => rangeOf(0, from, 0, to);
  it('is its range when it is alone', () =>
    assert.deepEqual(probeFor(span(2, 5), [span(7, 9)]), { at: span(2, 5), subtract: [] }));
  it('avoids its neighbours', () =>
    assert.deepEqual(probeFor(span(2, 6), [span(0, 2), span(4, 9)]), { at: span(3, 3), subtract: [] }));
  it('names a place in a problem around it', () =>
    assert.deepEqual(probeFor(span(2, 5), [span(0, 9)]), { at: span(2, 2), subtract: [span(1, 1)] }));
});

describe('A summary', () => {
  const inFileA = (count) => Array(count).fill({ resource: 'a' });
  const verdict = (gone, remaining, appeared, unconfirmed) => ({
    gone: inFileA(gone),
    remaining: inFileA(remaining),
    appeared: inFileA(appeared),
    unconfirmed: inFileA(unconfirmed),
    broken: [],
  });
  it('says what was fixed, and what was skipped and why', () => {
    const skipped = ['One.', 'Two.', 'Two.'].map((reason) => ({ reason }));
    assert.equal(
      summaryOf(verdict(2, 0, 0, 0), skipped),
      'Fixed 2 problems in 1 file. Skipped 2: Two. Skipped 1: One.',
    );
  });
  it('says what is still there and what is new', () =>
    assert.equal(summaryOf(verdict(0, 2, 1, 0), []), 'Nothing was fixed. 2 are still there. 1 new problem appeared.'));
  it('calls nothing fixed that no tool has looked at', () =>
    assert.equal(
      summaryOf(verdict(0, 0, 0, 3), []),
      'Changed 3 problems in 1 file, not confirmed: no tool has looked again.',
    ));
});
