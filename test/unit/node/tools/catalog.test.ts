// The same questions for every tool of the catalog, each run for real.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { checkSchema } from '../../../../src/core/declarations/checkSchema';
import { CATALOG, LINTERS } from '../../../../src/core/sources/tools/catalog';
import { mistakesInCheck } from '../../../../src/core/sources/tools/checkMistakes';
import { builtInToolOf } from '../../../../src/core/sources/tools/resolveCheck';
import { filesOf, PROJECTS } from '../../../support/catalogProjects';
import { FORMATTED_PROJECTS } from '../../../support/formatterProjects';
import { checkProject, detectChecks, projectWith, useRealTools } from '../../../support/tools';

/** What `markers init` of version 0.2.0 wrote for each project. */
const RELEASED = JSON.parse(readFileSync('test/fixtures/releasedChecks.json', 'utf8'));

const SOURCES = { cargo: 'rustc', 'go-vet': 'go vet' };

useRealTools();

it('Every tool of the catalog has a project here, and a declaration that markers.json would take', () => {
  for (const tool of CATALOG) {
    const { declaration } = tool;
    assert.ok(declaration.id in (LINTERS.includes(tool) ? PROJECTS : FORMATTED_PROJECTS), declaration.id);
    assert.deepEqual([...mistakesInCheck(checkSchema.parse(declaration))], []);
  }
});

for (const [name, { config, planted, code, unparsable }] of Object.entries(PROJECTS)) {
  describe(name, function () {
    this.timeout(600_000);
    const [path, text] = planted;
    const source = SOURCES[name] ?? name.split(' ')[0];
    const lines = text.slice(0, text.indexOf('«')).split('\n');
    const place = { source, path, line: lines.length - 1, column: lines.at(-1).length };
    const placesOf = ({ findings }) =>
      findings
        .filter((finding) => finding.code === code)
        .map(({ source, path, range }) => ({ source, path, line: range.startLine, column: range.startColumn }));

    it('finds a problem at its column after text beyond ASCII, and leaves the project as it was', async function () {
      const root = await projectWith(filesOf(name, this));
      const [{ declaration }, ...others] = await detectChecks(root);
      assert.deepEqual([declaration.id, others], [name.split(' ')[0], []]);
      assert.equal(builtInToolOf(declaration).declaration.id, declaration.tool);
      const ways = [{}, { declared: RELEASED[name] }, ...(declaration.fileCommand ? [{ saved: path }] : [])];
      for (const way of ways) {
        const result = await checkProject(root, way);
        assert.deepEqual([result.said, result.verdict, placesOf(result)], ['', 'complete', [place]]);
      }
    });

    it('is complete once that is mended', async function () {
      const mended =
        { 'a.js': 'export const a = 1;\n', 'a.go': 'package a\n', 'a.md': '# A\n', 'a.sh': '#!/bin/sh\n' }[path] ?? '';
      const { said, verdict, lines } = await checkProject(await projectWith(filesOf(name, this, { [path]: mended })));
      assert.deepEqual([said, verdict, lines], ['', 'complete', []]);
    });

    it('is not complete with a broken configuration', async function () {
      const root = await projectWith(filesOf(name, this, { [config[0]]: config[2] }));
      for (const way of [{}, { declared: RELEASED[name] }])
        assert.match((await checkProject(root, way)).verdict, /^(?:stoppedEarly|failed)$/);
    });

    if (unparsable === undefined) return;
    it('has stopped early at a file that does not parse', async function () {
      const root = await projectWith(filesOf(name, this, { [path]: unparsable }));
      for (const way of [{}, { declared: RELEASED[name] }]) {
        const { verdict, said, findings } = await checkProject(root, way);
        assert.equal(verdict, 'stoppedEarly', said);
        assert.ok(findings.some((finding) => finding.path === path && finding.severity === 'error'));
      }
    });
  });
}
