import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { folderWith } from '../../../../support/disk';
import { importPrinted, outline } from './printed';

// Each recording is a real run in `project`: the command, what it printed, and its exit code.
const folder = resolve('test/fixtures/toolOutput');
const expected = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));

describe('A recorded run', () => {
  let root;
  before(() => cpSync(join(folder, 'project'), (root = folderWith({})), { recursive: true }));

  for (const file of readdirSync(folder).filter((name) => name.endsWith('.txt'))) {
    it(`of ${file} is read, in any encoding and with any line ending`, async () => {
      const recording = readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n');
      const [, command, text, exit] = /^\$ (.*)\n([^]*)exit (\d+)\n$/.exec(recording);
      const crlf = text.replaceAll('\n', '\r\n');
      for (const variant of [text, crlf, Buffer.from(`\ufeff${crlf}`, 'utf16le')]) {
        const report = await importPrinted(root, variant, { command, exitCode: Number(exit) });
        assert.deepEqual(outline(root, report), expected[file]);
      }
    });
  }
});
