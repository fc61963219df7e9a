import assert from 'node:assert/strict';
import { resourceOfReported } from '../../../../../src/core/sources/tools/importedReport';
import { folderWith } from '../../../../support/disk';
import { ipynb } from '../../../../support/notebooks';
import { importPrinted } from './printed';

const entry = (cell, row) => ({
  cell,
  code: 'F401',
  filename: 'a.ipynb',
  message: 'unused',
  location: { row, column: 8 },
  end_location: { row, column: 10 },
  fix: { applicability: 'safe', edits: [{ location: { row, column: 1 }, end_location: { row, column: 10 } }] },
});
const OUTPUTS = {
  json: JSON.stringify([entry(1, 1), entry(3, 2)]),
  concise: 'a.ipynb:cell 1:1:8: F401 [*] unused\na.ipynb:cell 3:2:8: F401 [*] unused\nFound 2 errors.',
  full: 'F401 [*] unused\n --> a.ipynb:cell 1:1:8\n  |\n\nF401 [*] unused\n --> a.ipynb:cell 3:2:8\n  |\n',
};

describe("Ruff's findings in a notebook", () => {
  for (const [format, output] of Object.entries(OUTPUTS))
    it(`are in their cells, from ${format} output`, async () => {
      const root = folderWith({ 'a.ipynb': ipynb('import os', 'x', 'y\nimport re') });
      const { files, doubts } = await importPrinted(root, output);
      const found = files.flatMap((file) =>
        file.findings.map(({ range, attributes: { source, message }, fixes }) => [
          resourceOfReported(file, () => 'a'),
          file.text!.split('\n')[range!.startLine]!.slice(range!.startColumn, range!.endColumn),
          `${String(source)} ${String(message)}`,
          // The places of its edits are those of all cells joined, so only its own fixer can make them.
          fixes?.flatMap(({ edits }) => edits) ?? [],
        ]),
      );
      assert.deepEqual(found, [
        ['a/#cell00001', 'os', 'ruff unused', []],
        ['a/#cell00003', 're', 'ruff unused', []],
      ]);
      assert.equal(doubts, undefined);
    });
});
