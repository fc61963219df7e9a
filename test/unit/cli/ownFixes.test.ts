// `markers fix --detect` gives the bytes that each tool's own command gives.
import assert from 'node:assert/strict';
import { contentsOf, FIX_PROJECTS, runOwn } from '../../support/fixProjects';
import { runCli } from '../../support/publicNames';
import { projectWith, useRealTools } from '../../support/tools';

useRealTools();

for (const [name, { setUp, sources, rule, own, left }] of Object.entries(FIX_PROJECTS)) {
  describe(`With ${name}, markers fix --detect`, function () {
    this.timeout(120_000);

    for (const [scope, command] of Object.entries(own)) {
      it(`fixes ${scope === 'rule' ? rule : 'everything safe'} as the tool does, and touches nothing else`, async function () {
        const files = { ...setUp(this), ...sources };
        const [ours, theirs] = [await projectWith(files), await projectWith(files)];
        const before = contentsOf(ours);
        runOwn(theirs, command);
        const fixed = contentsOf(theirs);
        for (const path of Object.keys(sources)) assert.notEqual(fixed[path], before[path], path);

        const { status, stdout, stderr } = runCli(
          'fix',
          '--detect',
          ours,
          ...(scope === 'rule' ? ['--rule', rule] : []),
        );
        const expected = Object.fromEntries(Object.keys(before).map((path) => [path, fixed[path]]));
        assert.deepEqual(contentsOf(ours), expected, stderr);
        const rest = left ? ` ${left} are still there\\.` : '';
        const count = Object.keys(sources).length;
        assert.match(stderr, new RegExp(`^Fixed \\d+ problems in ${count} files?\\.${rest}$`, 'm'));
        assert.deepEqual([status, stdout], [left ? 1 : 0, ''], stderr);
      });
    }
  });
}
