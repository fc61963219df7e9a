import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { splitLines } from '../../../../../src/core/model/text/lines';
import { placeReport } from '../../../../../src/core/sources/tools/placing/placeReport';
import { DiskWorkspace } from '../../../../../src/node/reports/diskWorkspace';
import { requestFor } from './importing';

/** What one layout finds in a log, placed on the files of `root`, as "path:line message". */
export function laidOut(layout, log, root, more = {}) {
  const findings = layout(splitLines(log)).flatMap((passage) => passage.findings);
  const { files, unresolved } = placeReport(
    { format: 'log', findings },
    {
      workspace: new DiskWorkspace(requestFor(root, { output: Buffer.from(log), name: 'check' }, more)),
      mappings: [],
      textOf: (file) => ({ text: readFileSync(file, 'utf8'), storage: 'utf8', isAsSeen: true }),
      mayChange: () => true,
      nameOf: (file) => relative(root, file).replaceAll('\\', '/'),
    },
  );
  return [...files, { path: '?', findings: unresolved }].flatMap(({ path, findings: placed }) =>
    placed.map(({ range, attributes }) => `${path}${range ? `:${range.startLine + 1}` : ''} ${attributes.message}`),
  );
}
