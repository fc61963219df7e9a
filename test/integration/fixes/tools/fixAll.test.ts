// One rule's problems, fixed or silenced by the tool that reports them.
import assert from 'node:assert/strict';
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { api, eventually, open } from '../../../support/editor';
import { tabs } from '../../../support/fixing';
import { configure } from '../../../support/markers';
import { eslintWith, projectOf, ruffWith, useToolProjects } from './project';

useToolProjects();

const IFS = 'if (a) b();\nif (c) d();\nif (e) f();\n';
/** The fix of UP006 leaves `List` unused, which is a new problem. */
const CHAIN = 'from typing import List\nimport re, os\n\n\ndef f(a: List[int]):\n    return f"x", a == None\n';

describe('With Ruff', () => {
  it('a block whose imports all go keeps `pass`', async function () {
    const head = 'from typing import TYPE_CHECKING\n\nif TYPE_CHECKING:\n';
    const text = `${head}    import os\n    import sys\n\n    \nprint(TYPE_CHECKING)\n`;
    const project = await projectOf(this, ['ruff'], { 'a.py': text }, ruffWith('F401'));
    await project.check();
    assert.deepEqual(await project.fixAll('F401'), [2]);
    assert.equal(project.saved('a.py'), text.replace('import os\n    import sys', 'pass'));
    assert.deepEqual(project.rows(), []);
  });

  it('three fixes in turn keep the list true', async function () {
    const project = await projectOf(this, ['ruff'], { 'a.py': CHAIN, 'b.py': CHAIN });
    await project.check();
    for (const code of ['F401', 'UP006', 'F541']) {
      const count = project.shown(code).length;
      assert.deepEqual(await project.fixAll(code), [count]);
      await project.assertRowsAreTrue(`after ${code}`);
    }
    assert.deepEqual(project.rows('F401'), ['a.py:1 F401', 'b.py:1 F401']);
  });

  it('the editor’s own undo and redo keep the list true, through several fixes', async function () {
    const project = await projectOf(this, ['ruff'], { 'a.py': CHAIN });
    await project.check();
    await open(project.uri('a.py'));
    const lists = [project.rows()];
    for (const code of ['UP006', 'F541', 'E711']) {
      await project.fixAll(code);
      lists.push(project.rows());
    }
    await project.assertRowsAreTrue('after the fixes');
    for (const [command, at] of [
      ['undo', 2],
      ['undo', 1],
      ['redo', 2],
      ['undo', 1],
      ['undo', 0],
    ] as const) {
      await vscode.commands.executeCommand(command);
      await (await api()).whenIdle();
      await eventually(() => assert.deepEqual([command, at, project.rows()], [command, at, lists[at]]));
    }
  });

  for (const [what, command] of [
    ['reverted', 'workbench.action.files.revert'],
    ['closed without saving', 'workbench.action.revertAndCloseActiveEditor'],
  ]) {
    it(`a fixed file that is ${what} gets its rows back`, async function () {
      const project = await projectOf(this, ['ruff'], { 'a.py': CHAIN });
      await project.check();
      const before = project.rows();
      await open(project.uri('a.py'));
      assert.deepEqual(await project.fixAll('UP006'), [1]);
      assert.deepEqual(tabs(), ['a.py*•']);
      assert.notDeepEqual(project.rows(), before);
      await vscode.commands.executeCommand(command);
      await eventually(() => assert.deepEqual(project.rows(), before));
    });
  }

  it('its server adds no second entry, each problem counts once, and nothing is rehearsed', async function () {
    const text = 'print(a == None)\nprint(b == None)\n';
    const sources = { 'a.py': text, 'b.py': text, 'c.py': text };
    const project = await projectOf(this, ['ruff'], sources, ruffWith('E711'));
    await project.check();
    await project.serve('ruff', 'a.py');
    const { document } = await open(project.uri('a.py'));

    const seen: string[] = [];
    const listeners = [
      vscode.workspace.onDidChangeTextDocument((event) => {
        if (event.document === document && event.contentChanges.length > 0) seen.push(document.getText());
      }),
      vscode.window.tabGroups.onDidChangeTabs(({ opened }) => seen.push(...opened.map(({ label }) => label))),
    ];
    try {
      const [first] = project.shown();
      const [fix, ...rest] = await (await api()).getResolutions([first]);
      assert.match(fix.label, /^Unsafe fix: /);
      assert.deepEqual(
        rest.map(({ label }) => label),
        ['Ignore on these lines'],
      );
      assert.equal((await fix.findOtherMarkers('workspace')).length, 5);
      assert.deepEqual(await project.fixAll('E711'), [6]);
    } finally {
      for (const listener of listeners) listener.dispose();
    }
    const fixed = text.replaceAll('==', 'is');
    assert.deepEqual(seen, [fixed]);
    assert.deepEqual(project.state(), { saved: { 'a.py': fixed, 'b.py': fixed, 'c.py': fixed }, unsaved: {} });
    await eventually(() => assert.deepEqual(project.rows(), []));
  });

  it('a command from markers.json that the user has not seen does not run for a live problem', async function () {
    const project = await projectOf(this, ['ruff'], { 'a.py': 'import os\n' }, ruffWith('F401'));
    const command = 'ruff check --output-format json --no-fix-only --no-cache ${files}'.split(' ');
    await configure({ checks: [{ id: 'lint', cwd: basename(project.root), files: '**/*.py', command }] });
    await project.serve('ruff', 'a.py');
    const isToolAsked = async () =>
      (await (await api()).getResolutions(project.shown())).some(({ label }) => label === 'Ignore on these lines');
    assert.equal(await isToolAsked(), false);
    await vscode.commands.executeCommand('markers.runCheck', 'lint');
    assert.equal(await isToolAsked(), true);
  });

  it('a live problem is fixed by the tool before any Check Project, which lists nothing new', async function () {
    const text = 'if a:\n    import os\n    import sys\nprint(f"x")\n';
    const project = await projectOf(this, ['ruff'], { 'a.py': text, 'b.py': text }, ruffWith('F401', 'F541'));
    await project.serve('ruff', 'a.py');
    assert.deepEqual(await project.fixAll('F401'), [2]);
    assert.deepEqual(project.bytes(), { 'a.py': 'if a:\n    pass\nprint(f"x")\n', 'b.py': text });
    await eventually(() => assert.deepEqual(project.rows(), ['a.py:3 F541']));
    assert.deepEqual(tabs(), ['a.py*•']);
  });

  it('a rule with no fix is ignored in bulk, in a comment that is there', async function () {
    const sources = { 'a.py': 'x = a == 42\ny = b == 7  # noqa: F821\n', 'b.py': 'z = c == 3 or d == 4\r\n' };
    const project = await projectOf(this, ['ruff'], sources, ruffWith('PLR2004'));
    await project.check();
    assert.deepEqual(await project.fixAll('PLR2004', /^Ignore on these lines$/), [4]);
    assert.deepEqual(project.state().saved, {
      'a.py': 'x = a == 42  # noqa: PLR2004\ny = b == 7  # noqa: F821, PLR2004\n',
      'b.py': 'z = c == 3 or d == 4  # noqa: PLR2004\r\n',
    });
    assert.deepEqual(project.rows(), []);
    await project.assertRowsAreTrue('after ignoring');
  });
});

describe('With ESLint', () => {
  it('only the ticked problems of a file are fixed, also nested ones', async function () {
    const sources = { 'a.js': `for (const r of rows) if (r) n++;\n${IFS}` };
    const project = await projectOf(this, ['eslint'], sources, eslintWith('curly'));
    await project.check();
    const ticked = project.shown().filter(({ range }) => range.start.line % 2 === 0);
    assert.deepEqual(await project.fix(ticked), [3]);
    assert.equal(
      project.saved('a.js'),
      'for (const r of rows) {if (r) {n++;}}\nif (a) b();\nif (c) {d();}\nif (e) f();\n',
    );
    assert.deepEqual(project.rows(), ['a.js:2 curly', 'a.js:4 curly']);
  });

  it('a suppressed problem stays, through Fix All and through Clean Up', async function () {
    const text = 'if (a) b();\nwhile (c) d();\n';
    await configure({ suppressions: [{ source: 'eslint', message: "'while'" }, { files: '**/old.js' }] });
    const project = await projectOf(this, ['eslint'], { 'a.js': text, 'old.js': text }, eslintWith('curly'));
    await project.check();
    for (const fix of [() => project.fixAll('curly'), project.cleanUp]) {
      await fix();
      assert.deepEqual(project.state().saved, { 'a.js': 'if (a) {b();}\nwhile (c) d();\n', 'old.js': text });
      assert.deepEqual(project.rows(), []);
      await project.undo();
      assert.deepEqual(project.rows(), ['a.js:1 curly']);
    }
  });

  it('a rule with no fix is ignored in bulk, in a comment that is there', async function () {
    const sources = {
      'a.js': 'function f() {\n  debugger;\n}\n',
      'b.js': '// eslint-disable-next-line no-console\nconsole.log(1); debugger;\n',
    };
    const project = await projectOf(this, ['eslint'], sources, eslintWith('no-debugger', 'no-console'));
    await project.check();
    assert.deepEqual(await project.fixAll('no-debugger', /^Ignore on these lines$/), [2]);
    assert.deepEqual(project.state().saved, {
      'a.js': 'function f() {\n  // eslint-disable-next-line no-debugger\n  debugger;\n}\n',
      'b.js': '// eslint-disable-next-line no-console, no-debugger\nconsole.log(1); debugger;\n',
    });
    assert.deepEqual(project.rows(), []);
    await project.assertRowsAreTrue('after ignoring');
  });
});
