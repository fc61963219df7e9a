import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { folderWith } from '../../support/disk';

const RULE = { id: 'r', pattern: 'bad', files: '*.txt', type: 'com.example.lang.core.problem', severity: 'error' };
const LIST = 'list --view com.example.lang.ui.view --group-by com.example.lang.ui.urgency';

describe('Plug-ins on the command line', function () {
  this.timeout(120_000);
  let dist;
  before(() => {
    dist = folderWith({});
    const entryPoints = { cli: 'src/cli/main.ts', scanWorker: 'src/node/scan/worker.ts' };
    buildSync({ entryPoints, outdir: dist, bundle: true, platform: 'node', mainFields: ['module', 'main'] });
  });

  function project(files) {
    const cwd = folderWith({ 'a.txt': 'bad', ...files });
    cpSync('test/fixtures/eclipse', cwd, { recursive: true });
    const run = (line) =>
      spawnSync(process.execPath, [join(dist, 'cli.js'), ...line.split(' ')], { cwd, encoding: 'utf8' });
    return { run, config: join(cwd, 'markers.json') };
  }

  it('list the same loaded and converted, and are merged only on request', () => {
    const fromPlugins = project({ 'markers.json': JSON.stringify({ eclipsePlugins: '*/plugin.xml', rules: [RULE] }) });
    const { stdout, stderr } = fromPlugins.run(LIST);
    assert.match(stdout, /Now.*a\.txt/s);
    assert.match(stderr, /plugin\.xml: warning: .*"lang\.missing"/);

    const original = Buffer.from(`\ufeff// Ours\n${JSON.stringify({ rules: [RULE] })}`, 'utf16le');
    const { run, config } = project({ 'markers.json': original });
    assert.match(run('convert').stderr, /markers\.json exists\. Use --merge/);
    assert.deepEqual(readFileSync(config), original);
    assert.match(run('convert --merge').stderr, /field com\.example\.OwnerField.*from 2 plug-ins/s);
    assert.match(readFileSync(config, 'utf16le'), /^\ufeff\/\/ Ours\n.*Café Style/s);
    assert.equal(run(LIST).stdout, stdout);
  });

  it('pass over the plugin.xml of other tools, unless it is named', () => {
    const { run } = project({
      'idea/META-INF/plugin.xml': '<idea-plugin/>',
      'cordova/plugin.xml': '<plugin id="a"/>',
      'jar/plugin.xml': '<plugin>',
      'jar/META-INF/MANIFEST.MF': 'Manifest-Version: 1.0',
    });
    for (const operands of ['', ' core ui idea cordova jar']) {
      const { status, stderr } = run(`convert --dry-run${operands}`);
      assert.deepEqual([status, stderr.match(/plugin\.xml: note: Skipped/g).length], [0, 3]);
      assert.match(stderr, /from 2 plug-ins/);
    }
    assert.match(run('convert core idea/META-INF/plugin.xml').stderr, /error: .*<idea-plugin>/);
    assert.match(run('convert idea').stderr, /There is no Eclipse plugin\.xml/);
  });

  it('convert named files in a locale, and write nothing if one cannot be read', () => {
    const { run, config } = project({
      'broken/plugin.xml': '<plugin>',
      'broken/META-INF/MANIFEST.MF': 'Bundle-SymbolicName: b;singleton:=true',
    });
    const { status, stderr } = run('convert');
    assert.deepEqual([status, existsSync(config)], [2, false]);
    assert.match(stderr, /plugin\.xml:1:9: error: .*cut off/);
    assert.equal(run('convert ui/plugin.xml core --locale de').status, 0);
    assert.equal(JSON.parse(readFileSync(config, 'utf8')).groupings[0].entries[1].label, 'Größte Fehler');
  });
});
