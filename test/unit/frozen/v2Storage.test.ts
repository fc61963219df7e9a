// What 0.2.0 kept in the extension's storage and in the user's data folder.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { noteOf } from '../../../src/core/bookmarks/bookmark';
import { markerOf } from '../../../src/core/keeping/storage/markerRecord';
import { draftOfFinding, resourceOfReported } from '../../../src/core/sources/tools/importedReport';
import { ruleUnpacker } from '../../../src/core/sources/tools/ruleTextPacking';
import { rankOf } from '../../../src/core/views/fields';
import { CacheFile } from '../../../src/node/storage/cacheFile';
import { readFolderIdentity, updateFolderIdentity } from '../../../src/node/storage/folderIdentity';
import { NewerFormatError } from '../../../src/node/storage/journalFile';
import { userDataFolder } from '../../../src/node/storage/layout';
import { ProfileStorage } from '../../../src/node/storage/profileStorage';
import { folderWith } from '../../support/disk';
import { FROZEN_PATH, spanOf } from '../../support/frozen';

const V2 = 'test/fixtures/frozen/v2';
const CHECKS = join(V2, 'storage/checks');

/** A profile after an uninstall: only the copy is left, where 0.2.0 put it. */
function uninstalled() {
  const [journals, data] = [folderWith({}), folderWith({})];
  const copy = join(data, 'marker-workbench', createHash('sha256').update(journals).digest('hex').slice(0, 12), 'one');
  cpSync(join(V2, 'safeCopy'), copy, { recursive: true });
  const storage = new ProfileStorage(journals, userDataFolder({ XDG_DATA_HOME: data }), { onCopyFailed: assert.fail });
  const journal = storage.journal('one');
  return { copy, storage, journal, open: () => journal.check() };
}

function raiseVersion(path) {
  const text = readFileSync(path, 'utf8').replace(/"version":\d+/, '"version":1000');
  writeFileSync(path, text);
  return text;
}

/** A check's file, as its id, its caveats, and the marker that each finding becomes. */
async function resultIn(name) {
  const [{ check, caveats }, ...files] = await new CacheFile(join(CHECKS, name), 1).read();
  const unpack = ruleUnpacker();
  const resourceOf = (path) => path.slice(FROZEN_PATH.length + 1);
  const findings = files.flatMap((file) =>
    file.findings.map(unpack).map((finding, index) => {
      const { range, attributes, details } = draftOfFinding(finding, 'home', resourceOf);
      const { related, ...rest } = details ?? {};
      return {
        is: `${resourceOfReported(file, resourceOf)} ${spanOf(range)} ${attributes.severity} ${attributes.code}`,
        ...rest,
        ...(related && { steps: related.map((step) => `${step.resource} ${spanOf(step.range)} ${step.message}`) }),
        ...(finding.fixes && { fixes: finding.fixes.map(({ edits }) => edits.map(({ text }) => text).join()) }),
        ...(file.fixed.includes(index) && { isFixed: true }),
      };
    }),
  );
  return [check.declaration.id, [...caveats[''].map(({ severity }) => severity), ...findings]];
}

describe('From 0.2.0,', () => {
  it('the safe copy brings back every marker, with its text, note and rank', async () => {
    const { journal, open } = uninstalled();
    await open();
    const markers = (await journal.peek()).map(async (record) => {
      const marker = markerOf(record, 'project');
      const { resource, range, type, attributes } = marker;
      const line = range && (await journal.texts.read(record.text))[range.startLine];
      const covered = line?.slice(range.startColumn, range.endColumn);
      return [resource, type, attributes.message, covered, rankOf(marker), noteOf(marker)];
    });
    const [loop, note] = ['for (const item of items) sum += item.price;', 'Sums the prices.\n\nIn € 😀'];
    assert.deepEqual(await Promise.all(markers), [
      ['project/src/cart.js', 'bookmark', 'the loop', loop, undefined, note],
      ['project/src/cart.js', 'bookmark', 'start here', 'eval(query)', 196608, ''],
      ['project/model.ipynb/#cells', 'bookmark', 'in a cell', 'score', 131072, ''],
      ['project/src', 'task', 'on a folder', undefined, undefined, ''],
    ]);
  });

  it('the note on the folder comes back with them', async () => {
    const { storage, open } = uninstalled();
    await open();
    const names =
      '.git .github .vscode clean.css js markers.json model.ipynb node_modules notes.md out shop.css src tax.py';
    assert.deepEqual(await storage.noteOf('one'), { path: FROZEN_PATH, names: names.split(' ') });
  });

  it('the safe copy is looked for in the same place on Windows', () =>
    assert.equal(userDataFolder({ LOCALAPPDATA: 'Local' }, 'win32'), join('Local', 'marker-workbench')));

  it('the checks’ results have their findings, rules, flows, fixes and caveats', async () => {
    const rule = { summary: 'Loose comparison', description: 'It converts its operands.' };
    const message =
      'Incompatible types in assignment (expression has type "str", variable has type "int")  [assignment]';
    assert.deepEqual(Object.fromEntries(await Promise.all(readdirSync(CHECKS).map(resultIn))), {
      audit: [
        { is: 'src/cart.js 4:10-4:12 warning equals', rule, fixes: ['==='], isFixed: true },
        { is: 'src/cart.js 5:12-5:14 warning equals', rule, fixes: ['==='] },
        {
          is: 'src/cart.js 6:9-6:20 error injection',
          rule: { summary: 'Code injection', help: '**Parse** it.' },
          flows: [{ title: 'Code flow', start: 0, end: 2 }],
          steps: ['src/cart.js 1:29-1:34 It comes in', 'src/cart.js 6:14-6:19 It is run'],
        },
        { is: 'markers.json whole info equals', rule, isUnresolved: true },
      ],
      cells: [{ is: 'model.ipynb/#cell00001 0:7-0:9 error F401' }],
      'eslint:js': [
        { is: 'js/a.mjs 0:0-0:10 error no-var', fixes: ['let a = 1;'] },
        { is: 'js/a.mjs 1:0-1:10 error no-var', fixes: ['let b = a;'] },
      ],
      spell: ['warning', { is: 'src/cart.js 8:9-8:12 warning W101' }],
      types: [{ is: 'tax.py 0:0-0:18 error assignment', formerly: { source: 'gcc', message } }],
    });
  });

  it('the checked files have their texts and problems', async () => {
    const files = await new CacheFile(join(V2, 'storage/checked-files.jsonl.gz'), 1).read();
    const shown = ({ range, attributes }) => `${spanOf(range)} ${attributes.source} ${attributes.message}`;
    assert.deepEqual(
      files.map(({ resource, text, problems }) => [resource.split('/').at(-1), text, problems.map(shown)]),
      [
        ['clean.css', undefined, []],
        ['shop.css', 'a { colr: red; }\n', ["0:4-0:8 css Unknown property: 'colr'"]],
      ],
    );
  });
});

describe('From a later version,', () => {
  it('a safe copy is refused, and left as it is', async () => {
    const { copy, open } = uninstalled();
    const text = raiseVersion(join(copy, 'markers.jsonl'));
    await assert.rejects(open(), NewerFormatError);
    assert.equal(readFileSync(join(copy, 'markers.jsonl'), 'utf8'), text);
    assert.deepEqual(readdirSync(join(copy, 'texts')), readdirSync(join(V2, 'safeCopy/texts')));
  });

  it('a note on a folder is not read, and left as it is', async () => {
    const { copy } = uninstalled();
    const text = raiseVersion(join(copy, 'folder.json'));
    await updateFolderIdentity(copy, join(V2, 'project'));
    assert.deepEqual(
      [await readFolderIdentity(copy), readFileSync(join(copy, 'folder.json'), 'utf8')],
      [undefined, text],
    );
  });
});
