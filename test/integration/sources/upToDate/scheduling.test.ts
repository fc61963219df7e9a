import assert from 'node:assert/strict';
import { readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { folderWith } from '../../../support/disk';
import { api, eventually, open, reset, until, uriOf, whenWatcherHasCaughtUp } from '../../../support/editor';
import { configure } from '../../../support/markers';
import { keepUpToDate, listed, stop } from './listed';

/** Logs its start and end, reports each file with "bad", and waits in between while the file `<id>.hold` exists. */
const LINT = `const fs = require('fs');
const [, , id, ...files] = process.argv;
const at = (name) => require('path').join(process.env.OUTSIDE, name);
const bad = files.filter((file) => fs.readFileSync(file, 'utf8').includes('bad'));
fs.appendFileSync(at('log'), id + ' starts on ' + files + '\\n');
if (process.env.WRITES) fs.writeFileSync(process.env.WRITES, String(Math.random()));
const timer = setInterval(() => {
  if (fs.existsSync(at(id + '.hold'))) return;
  clearInterval(timer);
  for (const file of bad) console.log(file + ':1:1: error: Bad word [' + id + ']');
  fs.appendFileSync(at('log'), id + ' ends\\n');
}, 10);`;

describe('Keep Checks Up to Date', () => {
  let outside;
  const put = (name, text) => writeFileSync(uriOf(name).fsPath, text);
  const log = () => readFileSync(join(outside, 'log'), 'utf8').split('\n').slice(0, -1);
  const settledLog = async () => {
    await whenWatcherHasCaughtUp();
    const lines = log();
    writeFileSync(join(outside, 'log'), '');
    return lines;
  };
  const start = async (...checks) => {
    outside = folderWith({ log: '' });
    Object.entries({ 'lint.cjs': LINT, 'a.txt': '', 'b.txt': '' }).forEach(([name, text]) => put(name, text));
    await configure({
      checks: checks.map(({ id, env, ...more }) => ({
        ...{ id, command: ['node', 'lint.cjs', id, '${files}'], files: '*.txt', ...more },
        env: { OUTSIDE: outside, ...env },
      })),
    });
    await keepUpToDate();
    return settledLog();
  };
  const hold = (id) => writeFileSync(join(outside, `${id}.hold`), '');
  const release = (id) => rmSync(join(outside, `${id}.hold`));
  afterEach(() => stop().then(reset));

  it('runs once for a burst, on the changed files, and not at all for what cannot matter', async () => {
    await start({ id: 'one', dependsOn: 'file' });
    for (const name of ['b', 'c', 'd']) put(`${name}.txt`, 'bad');
    assert.deepEqual(await settledLog(), ['one starts on b.txt,c.txt,d.txt', 'one ends']);
    put('notes.md', 'bad');
    put('b.txt', 'bad');
    rmSync(uriOf('c.txt').fsPath);
    await keepUpToDate();
    assert.deepEqual(await settledLog(), []);
    assert.deepEqual(await listed(), ['b.txt:1 one', 'd.txt:1 one']);
  });

  it('cancels a run that is overtaken, and does not let it hold up another check', async () => {
    await start({ id: 'slow' }, { id: 'quick' });
    hold('slow');
    const starts = () => log().filter((line) => line.startsWith('slow starts')).length;
    put('a.txt', 'bad');
    await eventually(async () => assert.deepEqual([await listed(), starts()], [['a.txt:1 quick'], 1]));
    put('a.txt', '');
    put('b.txt', 'bad');
    await until(() => starts() === 2);
    release('slow');
    assert.equal((await settledLog()).filter((line) => line === 'slow ends').length, 1);
    assert.deepEqual(await listed(), ['b.txt:1 quick', 'b.txt:1 slow']);
  });

  it('is not set off by what the checks write themselves', async () => {
    const checks = ['one', 'two'].map((id) => ({ id, env: { WRITES: `${id}.txt` } }));
    assert.equal((await start(...checks)).length, 4);
    put('a.txt', 'bad');
    assert.equal((await settledLog()).length, 4);
    assert.deepEqual(await settledLog(), []);
  });

  it('is not set off by another check’s report', async () => {
    const reporting = (id) => ({ id, report: `${id}.txt`, env: { WRITES: `${id}.txt` } });
    assert.equal((await start(reporting('one'), reporting('two'))).length, 4);
    put('a.txt', 'bad');
    assert.equal((await settledLog()).length, 4);
  });

  it('does not start a run again that the user has cancelled, until something changes', async () => {
    await start({ id: 'slow' });
    hold('slow');
    put('a.txt', 'bad');
    await until(() => log().length > 0);
    await vscode.commands.executeCommand('markers.cancelJobs');
    assert.deepEqual(await settledLog(), ['slow starts on a.txt,b.txt']);
    release('slow');
    put('b.txt', 'bad');
    await (await api()).whenIdle();
    assert.deepEqual(await listed(), ['a.txt:1 slow', 'b.txt:1 slow']);
  });

  it('leaves a check that has only seen saved files to its `runOn`', async () => {
    await start({ id: 'one' });
    const [command, env] = [['node', 'lint.cjs', 'saved'], { OUTSIDE: outside }];
    await configure({
      checks: [
        { id: 'saved', command, fileCommand: [...command, '${relativeFile}'], files: '*.txt', runOn: 'save', env },
      ],
    });
    for (const name of ['a.txt', 'b.txt']) {
      const editor = await open(name);
      await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), 'bad'));
      await editor.document.save();
      assert.deepEqual(await settledLog(), [`saved starts on ${name}`, 'saved ends']);
    }
  });

  it('lists the findings of a file whose change VS Code has missed, so that its document is old', async () => {
    // VS Code takes a file of the same size and time to be unchanged.
    const putUnnoticed = (text) => {
      put('next', text);
      utimesSync(uriOf('next').fsPath, 1e9, 1e9);
      renameSync(uriOf('next').fsPath, uriOf('old.txt').fsPath);
    };
    putUnnoticed('good');
    await start({ id: 'one' });
    const document = await vscode.workspace.openTextDocument(uriOf('old.txt'));
    putUnnoticed('bad!');
    await (await api()).whenIdle();
    assert.deepEqual([document.getText(), await listed()], ['good', ['old.txt:1 one']]);

    put('old.txt', 'bad again');
    await until(() => document.getText() === 'bad again');
    await settledLog();
    await (await open('old.txt')).edit((edit) => edit.insert(new vscode.Position(0, 0), '\n'));
    await eventually(async () => assert.deepEqual(await listed(), ['old.txt:2 one']));
  });

  it('leaves alone a check with no files, and every check once it is off', async () => {
    await start({ id: 'build', files: undefined }, { id: 'one' });
    put('a.txt', 'bad');
    assert.deepEqual(await settledLog(), ['one starts on a.txt,b.txt', 'one ends']);
    await vscode.commands.executeCommand('markers.stopKeepingChecksUpToDate');
    put('b.txt', 'bad');
    assert.deepEqual(await settledLog(), []);
  });
});
