import assert from 'node:assert/strict';
import { join } from 'node:path';
import { resolvePaths } from '../../../../../src/core/sources/tools/placing/resolvePaths';
import { findReports } from '../../../../../src/node/reports/findReports';
import { folderWith, ignoresCase, needsLinks, pathFrom } from '../../../../support/disk';
import { at, bytesOf, importFile, importOutput, result, sarif } from './importing';

const withFiles = (names) => Object.fromEntries(names.split(', ').map((name) => [name, 'x']));
const log = (...paths) => paths.map((path) => `${path}:1: error: m`).join('\n');

function resolves(
  name,
  report,
  files,
  expected,
  { open = '', from = join(open, 'report'), base = '', mappings = {} } = {},
) {
  it(name, async () => {
    const top = folderWith({ ...withFiles(files), [from]: bytesOf(report) });
    const pathMappings = Object.entries(mappings).map(([prefix, to]) => ({ from: prefix, to: join(top, to) }));
    const imported = await importFile(top, from, {
      roots: [join(top, open)],
      base: base ? join(top, base) : undefined,
      pathMappings,
    });
    const found = imported.files.flatMap(({ path, findings }) => findings.map(() => pathFrom(top, path)));
    assert.equal([...found, ...imported.unresolved.map(() => '?')].join(', '), expected);
  });
}

// prettier-ignore
describe("A report's paths", () => {
  resolves('come from another root', log('/ci/shop/src/a.c'), 'src/a.c, lib/src/a.c, a.c', 'src/a.c');
  resolves('come from Windows', log('C:\\CI\\SRC\\My App (2)\\a.C'), 'src/my app (2)/A.c', 'src/my app (2)/A.c');
  resolves('keep their case where it matters', log('/ci/src/A.c'), 'src/a.c, src/A.c', ignoresCase() ? 'src/a.c' : 'src/A.c');
  resolves('start in a package', log('src/a.c'), 'packages/api/src/a.c', 'packages/api/src/a.c');
  resolves('start in a container', log('/app/src/a.c'), 'packages/api/src/a.c', 'packages/api/src/a.c');
  resolves('start in a build folder', log('../../src/a.c'), 'src/a.c', 'src/a.c');
  resolves('start above the open folder', log('packages/api/a.c'), 'packages/api/a.c', 'packages/api/a.c', { open: 'packages/api' });
  resolves("start at the report's package", log('src/a.c', '/app/src/a.c'), 'api/src/a.c, web/src/a.c', 'web/src/a.c, web/src/a.c', { from: 'web/out/report' });
  resolves('start at the base', log('src/a.c'), 'src/a.c, web/src/a.c', 'web/src/a.c', { base: 'web' });
  resolves('follow a mapping first', log('C:\\ci\\src\\a.c'), 'src/a.c, web/a.c', 'web/a.c', { mappings: { 'c:/CI/src': 'web' } });
  resolves("follow make's directories", `make: Entering directory '/ci/lib'\n${log('a.c')}\nmake: Leaving directory '/ci/lib'\n${log('a.c')}`, 'a.c, lib/a.c', 'lib/a.c, a.c');
  resolves("follow a task runner's package", log('packages/web build: src/a.c', '@shop/api:build: src/a.c', '.../web build:cc: src/a.c', '. build: src/a.c', 'other: src/a.c'), 'src/a.c, packages/web/src/a.c, packages/api/src/a.c', 'packages/web/src/a.c, packages/web/src/a.c, packages/api/src/a.c, src/a.c, src/a.c');
  resolves('follow a chain of bases', sarif([result(at('a%20%C3%A9.c', {}, { uriBaseId: 'S' }))], { originalUriBaseIds: { S: { uri: 'web/', uriBaseId: 'R' }, R: {} } }), 'a é.c, web/a é.c', 'web/a é.c');
  resolves('follow a folder as a base', sarif([result(at('a.c', {}, { uriBaseId: '/ci/web' }))]), 'api/a.c, web/a.c', 'web/a.c');
  resolves('survive a circle of bases', sarif([result(at('a.c', {}, { uriBaseId: 'S' }))], { originalUriBaseIds: { S: { uriBaseId: 'S' } } }), 'a.c', 'a.c');
  resolves('follow SrcDir', '<BugCollection><Project><SrcDir>/ci/b/src</SrcDir></Project><BugInstance><SourceLine sourcepath="p/A.java"/></BugInstance></BugCollection>', 'a/src/p/A.java, b/src/p/A.java', 'b/src/p/A.java');

  describe('stay unresolved', () => {
    resolves('between two files', log('a.c', 'src/a.c', '/app/src/a.c'), 'api/src/a.c, web/src/a.c', '?, ?, ?');
    resolves('for libraries', log('/usr/include/stdio.h', '/usr/include/sys/x.h', '/ci/node_modules/p/src/a.c'), 'stdio.h, include/sys/x.h, src/a.c', '?, ?, ?');
    resolves('if only the name agrees', log('/ci/gen/a.c', 'gen/b.c'), 'src/a.c, b.c', '?, ?');
    resolves('for another package', log('/ci/packages/web/src/a.c'), 'packages/api/src/a.c', '?');
    resolves('for a package that is not open', log('web/src/a.c', '/ci/web/src/a.c'), '.git/HEAD, api/src/a.c, web/src/a.c', '?, ?', { open: 'api' });
    resolves('beside a root that is certain', log('/ci/api/src/a.c', '/ci/web/src/a.c'), 'api/src/a.c', 'api/src/a.c, ?', { open: 'api' });
    resolves('outside the workspace', log('../b.c'), 'api/a.c, b.c', '?', { open: 'api' });
  });

  it('stay unresolved for a file that has gone, in whatever case the tool wrote the folder', async () => {
    const root = folderWith({ 'lib/src/a.c': 'x' });
    for (const written of [root, root.toUpperCase()])
      assert.deepEqual((await importOutput(root, log(join(written, 'src/a.c')))).files, []);
  });

  it('need no index when they are right', () => {
    const workspace = { roots: ['/w'], hints: ['/w'], repositories: [], fileAt: (path) => path, exists: () => true, filesNamed: () => assert.fail('indexed') };
    const paths = [{ written: 'a.c' }, { written: '/w/b.c' }];
    assert.deepEqual(paths.map(resolvePaths(paths, workspace, [])), ['/w/a.c', '/w/b.c']);
  });
});

describe('Finding reports', () => {
  const finds = (globs, expected, links = undefined) =>
    it(`${globs}${links ? ' among links' : ''}`, async function () {
      if (links) needsLinks(this, 'folders');
      const files = withFiles('a.sarif, out/b.sarif, out/x/C.XML, node_modules/p/d.sarif, .git/e.sarif');
      const root = folderWith({ ...files, '.gitignore': 'out', ...links });
      assert.equal((await findReports(root, globs)).map((path) => pathFrom(root, path)).join(', '), expected);
    });

  finds('**/*.sarif', 'a.sarif, out/b.sarif');
  finds(['**/*.sarif', '!out'], 'a.sarif');
  finds('./out', 'out/b.sarif, out/x/C.XML');
  finds('{out,build}/*/*.xml', 'out/x/C.XML');
  finds('node_modules/**/*.sarif', 'node_modules/p/d.sarif');
  const links = { linked: '-> out', 'out/loop': '-> ..' };
  finds('**/*.sarif', 'a.sarif, out/b.sarif', links);
  finds('./out', 'out/b.sarif, out/x/C.XML', links);
  finds('linked/b.sarif', 'linked/b.sarif', links);
  finds([], '');
});
