import { importReport } from '../../../../../src/node/reports/importReport';
import { flat } from '../../../node/tools/checking';
import { bytesOf, requestFor } from './importing';

/** A line for each finding, note, failure and count of unread lines. */
export const outline = (root, report) => [
  ...flat(root, report).flatMap(({ path, line, column, severity, source, code, message, related }) => [
    `${[path, line, column].filter(Boolean).join(':')} ${severity} ${source} ${code ?? '-'}: ${message}`,
    ...related.map((note) => `  note: ${note.message}`),
  ]),
  ...(report.doubts?.failures ?? []).map((failure) => `failed: ${failure}`),
  ...(report.doubts?.unreadCount ? [`unread: ${report.doubts.unreadCount}`] : []),
];

export const importPrinted = (root, text, source = {}) =>
  importReport(requestFor(root, { name: 'check', output: bytesOf(text), ...source }));
