import { importReport } from '../../../../src/node/reports/importReport';
import { runCheck } from '../../../../src/node/tools/runCheck';
import { isWindows, pathFrom } from '../../../support/disk';
import { requestFor } from '../../core/sources/tools/importing';

/** Prints a file's bytes as they are, which cmd.exe's `type` does not. */
export const CAT = isWindows
  ? `"${process.execPath}" -e "process.stdout.write(fs.readFileSync(process.argv[1]))"`
  : 'cat';

export const inTurn = (...commands) => commands.join(isWindows ? ' & ' : '; ');

export const check = (root, command, more = {}) =>
  runCheck(
    { id: 'check', command, ...more },
    {
      root,
      file: '',
      signal: new AbortController().signal,
      onOutput() {},
      read: ({ source, ...rest }) => importReport(requestFor(root, source, rest)),
    },
  );

/** The findings as flat records. Lines and columns count from 1. */
export const flat = (root, { files, unresolved }) =>
  [...files, { path: undefined, findings: unresolved }].flatMap(({ path, findings }) =>
    findings.map(({ range, attributes, related = [], formerly }) => ({
      ...attributes,
      path: path === undefined ? `?${attributes.path ?? ''}` : pathFrom(root, path),
      line: range ? range.startLine + 1 : (attributes.line ?? null),
      column: range && range.startColumn + 1,
      related,
      formerly,
    })),
  );
