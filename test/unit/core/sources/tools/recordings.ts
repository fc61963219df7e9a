// Each fixture is a real run: its command, the files that it ran on, its output, and the files after its own fix.
import { readFileSync } from 'node:fs';
import { applyEdits } from '../../../../../src/core/model/text/applyEdits';
import { splitLines, textIn } from '../../../../../src/core/model/text/lines';
import { compareRanges } from '../../../../../src/core/model/text/range';
import { folderWith, pathFrom } from '../../../../support/disk';
import { importOutput } from './importing';

export const recording = (name) => JSON.parse(readFileSync(`test/fixtures/linters/${name}.json`, 'utf8'));

/** What a tool's output says about these files. */
export async function replay({ files, output }) {
  const root = folderWith(files);
  const report = await importOutput(root, output);
  const byName = report.files.map((file) => [pathFrom(root, file.path), file] as const).sort();
  return {
    report,
    findings: byName.flatMap(([, file]) => file.findings),
    /** "path severity source code «text»" for each finding. */
    summary: byName.flatMap(([name, { text = '', findings }]) =>
      findings.map(({ range, attributes: { severity, source, code = '-' } }) => {
        return `${name} ${severity} ${source} ${code}${range ? ` «${textIn(splitLines(text), range)}»` : ''}`;
      }),
    ),
    /** The files that change when each finding gets its first fix. */
    fixed: Object.fromEntries(
      byName.flatMap(([name, { text = '', findings }]) => {
        const edits = findings.flatMap(({ fixes }) => fixes?.[0]?.edits ?? []);
        edits.sort((a, b) => compareRanges(a.range, b.range));
        return edits.length > 0 ? [[name, applyEdits(text, edits)]] : [];
      }),
    ),
  };
}
