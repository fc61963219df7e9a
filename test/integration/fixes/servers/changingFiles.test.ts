// Checks whose files change while they run. A gate holds a run back after its tool has read them.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { isWindows } from '../../../support/disk';
import { api, eventually, open, until, uriOf, write } from '../../../support/editor';
import { withSettings } from '../../../support/fixing';
import { configure, freshFolder, resetAll } from '../../../support/markers';
import { needs } from '../../../support/programs';
import { stopServers } from '../../../support/servers';

const GATE = 'touch held; while [ ! -e open ]; do sleep 0.05; done';

(isWindows ? describe.skip : describe)('While a check runs,', () => {
  let markers, cwd;
  before(function () {
    needs(this, 'shellcheck');
  });
  beforeEach(async () => {
    [markers, cwd] = [await api(), freshFolder()];
    await stopServers();
  });
  afterEach(resetAll);

  const findings = () => markers.findMarkers({ resource: uriOf(cwd), type: 'problem' });
  const places = () =>
    findings()
      .map(({ range }) => `${range.start.line + 1}:${range.start.character + 1}`)
      .sort();
  const start = async (more = {}) => {
    await configure({ checks: [{ id: 'sh', cwd, command: `shellcheck -f json1 a.sh; ${GATE}`, ...more }] });
    const running = vscode.commands.executeCommand('markers.runCheck', 'sh');
    await until(() => existsSync(uriOf(`${cwd}/held`).fsPath), 'the tool to have read the file');
    return async () => {
      await write(`${cwd}/open`, '');
      await running;
      await markers.whenIdle();
    };
  };
  const saveOnLine2 = async (text) => {
    const editor = await open(`${cwd}/a.sh`);
    await editor.edit((edit) => edit.insert(new vscode.Position(1, 0), text));
    await editor.document.save();
  };

  it('a line that is saved above its findings gets none of their fixes', async () => {
    await write(`${cwd}/a.sh`, '#!/bin/sh\ncp $1 $2\n');
    const finish = await start();
    await saveOnLine2('rm -rf build/tmp\n');
    await finish();
    assert.deepEqual(places(), ['3:4', '3:7']);
    const [resolution] = await markers.getResolutions(findings());
    assert.equal((await resolution.apply(findings())).fixed, 2);
    const { document } = await open(`${cwd}/a.sh`);
    await document.save();
    assert.equal(readFileSync(document.uri.fsPath, 'utf8'), '#!/bin/sh\nrm -rf build/tmp\ncp "$1" "$2"\n');
  });

  it('a later run on one file is not replaced when it ends', () =>
    withSettings({ 'markers.checks.runAutomatically': 'always' }, async () => {
      await write(`${cwd}/a.sh`, '#!/bin/sh\ntrue\n');
      const finish = await start({ fileCommand: 'shellcheck -f json1 ${file}', runOn: 'save', files: '**/*.sh' });
      await saveOnLine2('echo $1\n');
      await eventually(() => assert.deepEqual(places(), ['2:6']));
      await finish();
      assert.deepEqual(places(), ['2:6']);
    }));
});
