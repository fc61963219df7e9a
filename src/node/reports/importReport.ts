import { readFileSync, statSync } from 'node:fs';
import { normalize } from 'node:path';
import { memoize } from '../../core/collections';
import { decode } from '../../core/content/charset';
import { markOf, withoutMark } from '../../core/text/byteOrderMark';
import { splitLines } from '../../core/text/lines';
import { adviceOnEncoding } from '../../core/tools/caveats';
import { ReportError, type ImportedReport } from '../../core/tools/importedReport';
import { copyIn, type Evidence } from '../../core/tools/placing/evidence';
import { placeReport, type SeenText } from '../../core/tools/placing/placeReport';
import { projectFileTest } from '../../core/tools/placing/projectFiles';
import type { Origin } from '../../core/tools/reading/readMixed';
import { readReport } from '../../core/tools/reading/readReport';
import { checkSize, ToolFailure } from '../../core/tools/reading/refusals';
import { codeOf, messageOf } from '../../core/unknowns';
import { pathFrom } from '../paths';
import { WriteGuard } from '../writeGuard';
import { withoutIgnored, withReasons, withStops } from './checkOutcome';
import { DiskWorkspace } from './diskWorkspace';
import type { ImportRequest } from './protocol';
import { asMisread, isMisread, reportCharsetOf } from './reportEncoding';
import { SeenArchive } from './seenArchive';
import { readSource } from './sourceFile';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'It does not exist.',
  EACCES: 'There is no permission to read it.',
};

/** Reads a report and places its findings in the workspace's files. Blocks the thread, so it runs in a worker. */
export async function importReport(request: ImportRequest): Promise<ImportedReport> {
  const {
    source,
    encoding,
    run,
    roots: [root = ''],
  } = request;
  const { bytes, writtenAt } = 'file' in source ? load(source.file) : { bytes: source.output, writtenAt: Infinity };
  const workspace = new DiskWorkspace(request);
  const guard = new WriteGuard(request.roots);
  let misreadAs: string | undefined;
  const read = (stream: Uint8Array): string => {
    const charset = reportCharsetOf(stream, request);
    if (isMisread(stream, charset)) misreadAs = charset;
    return decode(stream, charset);
  };
  const text = read(bytes);
  const origin = {
    ...originOf(request, read),
    check: run?.check,
    problemMatcher: request.problemMatcher,
    isProjectFile: projectFileTest(workspace, request.pathMappings),
  };
  const ending = run && { ...run, shortPathOf: (file: string) => pathFrom(root, file) };
  let report;
  try {
    report = readReport(text, origin);
  } catch (error) {
    if (misreadAs && error instanceof ReportError) error.message += ` ${adviceOnEncoding(misreadAs)}`;
    if (!ending || !(error instanceof ToolFailure)) throw error;
    throw withReasons(error, { ...ending, lines: splitLines(`${text}\n${origin.errorText ?? ''}`) });
  }

  const archive = request.archive === undefined ? undefined : await SeenArchive.open(request.archive, bytes);
  const textOf = (file: string, evidence: Evidence): SeenText | undefined => {
    const given = request.texts?.get(normalize(file));
    if (given !== undefined)
      return { text: withoutMark(given), storage: markOf(given) ? 'utf8bom' : 'utf8', isAsSeen: true };
    const copy = copyIn(evidence);
    if (copy !== undefined) return { text: copy, storage: 'utf8', isAsSeen: true };
    const archived = archive?.get(file);
    if (archived?.isAsSeen) return archived;
    const current = readSource(file, encoding, evidence, writtenAt);
    if (archived && !current?.isAsSeen) return archived;
    if (current) archive?.set(file, current);
    return current;
  };
  const placed = placeReport(report, {
    workspace,
    mappings: request.pathMappings,
    textOf,
    mayChange: memoize((file: string) => !guard.trespassOf(normalize(file))),
    nameOf: memoize(normalize),
  });
  await archive?.save();
  const imported = misreadAs ? asMisread(placed, misreadAs) : placed;
  if (!ending) return imported;
  return withStops(withoutIgnored(imported, ending.check, root), { ...ending, lines: report.lines ?? [] });
}

function originOf({ source }: ImportRequest, read: (stream: Uint8Array) => string): Origin {
  if ('file' in source) return { name: source.file, isOutput: false };
  const { name, errorOutput, command, exitCode } = source;
  return { name, isOutput: true, errorText: errorOutput && read(errorOutput), command, exitCode };
}

function load(file: string): { bytes: Uint8Array; writtenAt: number } {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new ReportError('It is not a file.');
    checkSize(stats.size);
    return { bytes: readFileSync(file), writtenAt: stats.mtimeMs };
  } catch (error) {
    if (error instanceof ReportError) throw error;
    throw new ReportError(CAUSES[codeOf(error) ?? ''] ?? `It could not be opened: ${messageOf(error)}.`);
  }
}
