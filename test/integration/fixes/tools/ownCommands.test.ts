// Every tool's fixes in the editor, against its own command in a terminal.
import assert from 'node:assert/strict';
import { open } from '../../../support/editor';
import { FIX_PROJECTS } from '../../../support/fixProjects';
import type { ServerName } from '../../../support/servers';
import { projectOf, useToolProjects } from './project';

const SERVERS: Record<string, ServerName> = { eslint: 'eslint', ruff: 'ruff', biome: 'biome', shellcheck: 'bash' };

useToolProjects();

Object.entries(FIX_PROJECTS).forEach(([id, { sources: given, rule, own }], turn) => {
  it(`${id} gives its own bytes in closed, open and unsaved files, and the rows are its own`, async function () {
    const entries = Object.entries(given);
    const more = entries.length > 1 ? [] : ['b', 'c'].map((name) => [name + entries[0][0], entries[0][1]]);
    const sources = Object.fromEntries([...entries, ...more]);
    const project = await projectOf(this, [id], sources);
    await project.check();

    // From tool to tool, each of the forms of a file gets each of the roles.
    const [unsaved, opened] = [turn, turn + 1].map((at) => Object.keys(sources)[at % 3]);
    if (SERVERS[id]) await project.serve(SERVERS[id], opened, unsaved);
    await open(project.uri(opened));
    const [line] = /.*日本/.exec(sources[unsaved]) ?? [];
    await project.type(unsaved, line, `\n${line}`);
    const before = project.state();

    async function compare(what: string, command: string, fix: () => Promise<unknown>) {
      const wanted = project.bytesAfter(command);
      assert.notDeepEqual(wanted, project.bytes());
      await fix();
      assert.deepEqual({ [what]: project.state() }, { [what]: { saved: wanted, unsaved: {} } });
      await project.assertRowsAreTrue(`after ${what}`);
      await project.undo();
      assert.deepEqual(project.state(), before);
      await project.assertRowsAreTrue(`after undoing ${what}`);
    }

    const count = project.shown(rule).length;
    await compare('Fix All', own.rule ?? own.all, async () => assert.deepEqual(await project.fixAll(rule), [count]));
    await compare('Clean Up', own.all, project.cleanUp);
  });
});
