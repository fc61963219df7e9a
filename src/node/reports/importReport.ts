import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { normalize } from 'node:path';
import { memoize } from '../../core/collections';
import type { CheckDeclaration } from '../../core/declarations/checkSchema';
import { bomOf, withoutBom } from '../../core/model/text/byteOrderMark';
import { decode, sniffCharset } from '../../core/model/text/charset';
import { splitLines } from '../../core/model/text/lines';
import { adviceOnEncoding } from '../../core/sources/tools/caveats';
import { earlyStopsOf, type RunEnding } from '../../core/sources/tools/earlyStops';
import { findingCountOf, ReportError, withDoubts, type ImportedReport } from '../../core/sources/tools/importedReport';
import { placeReport, type SeenText } from '../../core/sources/tools/placing/placeReport';
import { projectFileTest } from '../../core/sources/tools/placing/resolvePaths';
import type { ByteLayout } from '../../core/sources/tools/placing/sourceText';
import {
  copyIn,
  isCurrentByQuotes,
  isCurrentByTimes,
  type FileEvidence,
} from '../../core/sources/tools/placing/staleReports';
import type { ReportOrigin } from '../../core/sources/tools/reading/readMixedOutput';
import { readReport } from '../../core/sources/tools/reading/readReport';
import { checkSize, ToolFailure } from '../../core/sources/tools/reading/reportErrors';
import { codeOf, messageOf } from '../../core/unknownValues';
import { GitIgnores } from '../git/gitIgnores';
import { pathFrom } from '../paths';
import { readContent } from '../scan/fileReader';
import { WriteGuard } from '../writeGuard';
import { DiskWorkspace } from './diskWorkspace';
import type { ImportRequest } from './protocol';
import { asMisread, isMisread, reportCharsetOf } from './reportEncoding';
import { SeenTextCache } from './seenTextCache';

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

  const archive = request.archive === undefined ? undefined : await SeenTextCache.open(request.archive, bytes);
  const textOf = (file: string, evidence: FileEvidence): SeenText | undefined => {
    const given = request.texts?.get(normalize(file));
    if (given !== undefined)
      return { text: withoutBom(given), storage: bomOf(given) ? 'utf8bom' : 'utf8', isAsSeen: true };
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
    mayChange: memoize((file: string) => !guard.locationRefusalOf(normalize(file))),
    nameOf: memoize(normalize),
  });
  await archive?.save();
  const imported = misreadAs ? asMisread(placed, misreadAs) : placed;
  if (!ending) return imported;
  return withStops(withoutIgnored(imported, ending.check, root), { ...ending, lines: report.lines ?? [] });
}

function originOf({ source }: ImportRequest, read: (stream: Uint8Array) => string): ReportOrigin {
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

function withoutIgnored(report: ImportedReport, check: CheckDeclaration, root: string): ImportedReport {
  if (!check.skipIgnored) return report;
  const ignores = new GitIgnores(root);
  const isIgnored = (path: string): boolean =>
    !path.startsWith('../') && ignores.outermostIgnored(path, false) !== undefined;
  const rest = { ...report, files: report.files.filter(({ path }) => !isIgnored(pathFrom(root, path))) };
  return { ...rest, ignoredCount: findingCountOf(report) - findingCountOf(rest) };
}

function withStops(report: ImportedReport, ending: RunEnding): ImportedReport {
  const stops = earlyStopsOf(report, ending);
  return stops.length > 0 ? withDoubts(report, { stops }) : report;
}

/** Adds the reasons of the `stoppedEarly` signs in the output, which may say what to do about the failure. */
function withReasons(failure: ReportError, ending: RunEnding): ReportError {
  const reasons = earlyStopsOf({ files: [], unresolved: [] }, ending).map(({ reason }) => reason);
  return new ReportError([...reasons, failure.message].join(' '));
}

const MAX_SOURCE_BYTES = 50 * 2 ** 20;
const ALGORITHMS = new Set(['sha512', 'sha384', 'sha256', 'sha1', 'md5']);

/** A file's text on disk, and whether the tool saw that text. Undefined if it is binary, too large or unreadable. */
function readSource(file: string, encoding: string, evidence: FileEvidence, reportedAt: number): SeenText | undefined {
  let content;
  try {
    content = readContent(file, MAX_SOURCE_BYTES);
  } catch {
    return undefined;
  }
  if (typeof content === 'string') return undefined;
  const { bytes, stats } = content;
  const text = decode(bytes, encoding);
  const storage = storageOf(bytes, text);
  const isHashed = hashTest(evidence);
  if (!isHashed) {
    const times = { createdAt: stats.birthtimeMs, modifiedAt: stats.mtimeMs };
    return { text, storage, isAsSeen: isCurrentByQuotes(evidence, text) ?? isCurrentByTimes(times, reportedAt) };
  }
  if (isHashed(bytes)) return { text, storage, isAsSeen: true };
  // The tool may have run on a checkout with other line ends, which its offsets then count.
  const seen = ['\n', '\r\n'].map((lineEnd) => text.replace(/\r?\n/g, lineEnd)).find(isHashed);
  return seen === undefined ? { text, storage, isAsSeen: false } : { text: seen, storage: 'utf8', isAsSeen: true };
}

function hashTest({ artifacts }: FileEvidence): ((content: Uint8Array | string) => boolean) | undefined {
  for (const [name, digest] of artifacts.flatMap(({ hashes = {} }) => Object.entries(hashes))) {
    const algorithm = name.toLowerCase().replace('-', '');
    if (ALGORITHMS.has(algorithm) && typeof digest === 'string') {
      return (content) => createHash(algorithm).update(content).digest('hex') === digest.toLowerCase();
    }
  }
  return undefined;
}

function storageOf(bytes: Uint8Array, text: string): ByteLayout {
  const charset = sniffCharset(bytes);
  if (charset) return charset === 'utf8' ? 'utf8bom' : 'utf16';
  if (bytes.length === Buffer.byteLength(text)) return 'utf8';
  return bytes.length === text.length ? 'singleByte' : 'doubleByte';
}
