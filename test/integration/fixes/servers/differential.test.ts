// A bulk fix against what it promises: the text that fixing one problem at a time, with fresh problems, gives.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import * as vscode from 'vscode';
import { eventually, open, reset, until } from '../../../support/editor';
import { project } from '../../../support/fixing';
import { needsServer, startServer, stopServers } from '../../../support/servers';

const SEED = 20_240_611;
const some = (arbitrary, minLength, maxLength) => fc.array(arbitrary, { minLength, maxLength });

const words = some(fc.constantFrom('$1', '${2}', '$3', ' ', ' ', '/x'), 2, 4).map((parts) => parts.join(''));
const script = some(words, 1, 2).map(
  (lines) => `#!/bin/bash\necho $4\n${lines.map((line) => `echo ${line}\n`).join('')}`,
);

const statement = fc.constantFrom(
  'const # = 1;',
  '{ const # = 1, # = 2, used = 3; f(used); }',
  'let # = 1; let # = 2;',
  'function #() { const # = 1; }',
);
const module = some(statement, 1, 3).map((lines) => {
  let names = 0;
  return `export function f(_?: number) {\n${lines.map((line) => `  ${line.replace(/#/g, () => `n${names++}`)}\n`).join('')}}\n`;
});

/** With VS Code's own means alone. */
async function oneAtATime(uri, code, label) {
  const document = await vscode.workspace.openTextDocument(uri);
  const problems = () =>
    vscode.languages
      .getDiagnostics(uri)
      .filter((one) => String(one.code?.value ?? one.code) === code)
      .sort((a, b) => a.range.start.compareTo(b.range.start));
  await until(() => problems().length > 0);
  while (problems().length > 0) {
    // TypeScript offers no fix while it is checking the file again.
    const { all, edit } = await eventually(async () => {
      const all = problems();
      const { start } = all[0].range;
      const at = new vscode.Range(start.translate(0, 1), start.translate(0, 1));
      const actions = await vscode.commands.executeCommand('vscode.executeCodeActionProvider', uri, at, 'quickfix');
      const fix = actions.find(({ title }) => label.test(title));
      assert.ok(
        fix,
        `no fix at ${start.line}:${start.character} of\n${document.getText()}among: ${actions.map(({ title }) => title)}`,
      );
      return { all, edit: fix.edit };
    });
    await vscode.workspace.applyEdit(edit);
    await until(() => !problems().some((one) => all.includes(one)));
  }
  await document.save();
  return document.getText();
}

afterEach(() => Promise.all([reset(), stopServers()]));

for (const [name, server, extension, arbitrary, code, label] of [
  ['ShellCheck’s quotes', 'bash', 'sh', script, 'SC2086', /^Apply fix/],
  ['TypeScript’s removals', undefined, 'ts', module, '6133', /^Remove (unused declaration|variable statement)/],
]) {
  it(`${name} are the same in bulk as one at a time`, async function () {
    if (server) needsServer(this, server);
    if (server) await startServer(server);
    const texts = Object.fromEntries(
      fc.sample(arbitrary, { seed: SEED, numRuns: 8 }).map((text, n) => [`f${n}.${extension}`, text]),
    );
    const [patient, bulk] = [await project(texts), await project(texts)];
    const wanted = {};
    for (const path of Object.keys(texts)) await open(patient.uri(path));
    const results = Object.keys(texts).map(
      async (path) => (wanted[path] = await oneAtATime(patient.uri(path), code, label)),
    );
    await Promise.all(results);
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');

    await vscode.commands.executeCommand('markers.checkFiles', bulk.uri());
    const ticked = bulk.problems(code);
    assert.deepEqual(await bulk.fix(label, ticked), [ticked.length]);
    assert.deepEqual(bulk.onDisk(), wanted);
  });
}
