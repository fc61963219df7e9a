import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, eventually, open, uriOf } from '../../../support/editor';
import { configure, messages, replace } from '../../../support/markers';
import { install, problems } from './project';

const checkProject = () => vscode.commands.executeCommand('markers.checkProject', { detected: 'all' });
const FOUND = [
  'lib/c.mjs:1 eslint no-var',
  'lib/d.mjs:1 eslint no-var',
  'src/a.ts:1 tsc TS2322',
  'src/b.ts:1 tsc TS2304',
];

describe('Check Project', function () {
  this.timeout(120_000);

  it('names the tools that are configured but not installed', async () => {
    await checkProject();
    assert.ok((await messages()).some((text) => /^ESLint is configured but not installed\. .*npm install/.test(text)));
  });

  it('runs the project’s own tools with no configuration, and emits nothing', async () => {
    await install('eslint', 'typescript');
    await checkProject();
    assert.equal((await api()).findMarkers({ type: 'problem' }).length, FOUND.length);
    assert.deepEqual(await problems(), FOUND);
    assert.equal(existsSync(uriOf('src/a.js').fsPath), false);
  });

  it('shows a finding once while a language extension reports it too', async () => {
    await open('src/a.ts');
    await eventually(async () => assert.deepEqual(await problems(), FOUND.with(2, 'src/a.ts:1 ts 2322')));
  });

  it('drops a finding that the extension says is fixed', async () => {
    const { document } = await open('src/b.ts');
    await eventually(async () => assert.ok((await problems()).includes('src/b.ts:1 ts 2304')));
    await replace(document, ';\n', ';\ndeclare const later: 1;\n');
    await document.save();
    await eventually(async () => assert.ok(!(await problems()).some((one) => one.startsWith('src/b.ts'))));
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  });

  it('shows a failure that the findings do not explain, beside them', async () => {
    const log = 'lib/c.mjs:2:1: warning: odd\ncollect2: error: ld returned 1 exit status';
    const command = ['node', '-e', `console.log(${JSON.stringify(log)}); process.exit(1)`];
    await configure({ checks: [{ id: 'link', command }], reports: [{ files: 'out/*.sarif' }] });
    await vscode.commands.executeCommand('markers.runCheck', 'link');
    assert.ok((await messages({ resource: uriOf('lib/c.mjs') })).includes('odd'));
    const said = (await api()).findMarkers({ resource: uriOf('markers.json') });
    assert.deepEqual(said.map(({ attributes }) => attributes.severity).sort(), ['error', 'hint']);
    assert.match(
      (await messages({ resource: uriOf('markers.json') })).join('\n'),
      /No report matches out.*ld returned 1/s,
    );
  });

  it('reads the rules of a check that prints SARIF', async () => {
    const results = ['lib/c.mjs', 'lib/d.mjs'].map((uri) => ({
      ruleId: 'R',
      message: { text: 'tainted' },
      locations: [{ physicalLocation: { artifactLocation: { uri }, region: { startLine: 2 } } }],
    }));
    const rules = [{ id: 'R', shortDescription: { text: 'Injection' } }];
    const log = JSON.stringify({ version: '2.1.0', runs: [{ tool: { driver: { name: 'scan', rules } }, results }] });
    const config = JSON.parse(readFileSync(uriOf('markers.json').fsPath, 'utf8'));
    config.checks.push({ id: 'scan', command: ['node', '-e', `console.log(${JSON.stringify(log)})`] });
    await configure(config);
    await vscode.commands.executeCommand('markers.runCheck', 'scan');
    assert.ok((await problems()).includes('lib/d.mjs:2 scan R'));
  });

  it('keeps what Check Files finds', async () => {
    await vscode.commands.executeCommand('markers.checkFiles', uriOf('styles'));
    assert.ok((await problems()).includes('styles/e.css:1 css unknownProperties'));
  });
});
