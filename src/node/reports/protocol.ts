import type { CheckDeclaration } from '../../core/declarations/checkSchema';
import type { ProblemMatchers } from '../../core/declarations/problemMatcherSchema';
import type { Range } from '../../core/model/text/range';
import {
  ReportError,
  type ImportedReport,
  type ReportedFile,
  type ReportedFinding,
} from '../../core/sources/tools/importedReport';
import { rulePacker, ruleUnpacker, type PackedFinding } from '../../core/sources/tools/ruleTextPacking';
import type { TextsByPath } from '../../core/sources/tools/run';

const FINDINGS_PER_CHUNK = 1000;
const CHARACTERS_PER_FINDING = 2000;

/** What a command printed. */
export interface CommandOutput {
  /** The check's id. */
  readonly name: string;
  readonly output: Uint8Array;
  readonly errorOutput?: Uint8Array;
  /** Identifies the tool where the output does not. */
  readonly command?: string | readonly string[];
  readonly exitCode?: number;
}

export interface ImportRequest {
  /** A report file, or a command's output. */
  readonly source: { readonly file: string } | CommandOutput;
  /** Tried before the built-in layouts. */
  readonly problemMatcher?: ProblemMatchers | undefined;
  /** The check that has just written the report, with all that the catalog adds. The exit code of a clean run is 0. */
  readonly run?: { readonly check: CheckDeclaration; readonly exitCode: number } | undefined;
  /** What the tool was given in place of some files. */
  readonly texts?: TextsByPath | undefined;
  /** The workspace folders, first the one that the report belongs to. */
  readonly roots: readonly string[];
  /** The absolute folder that the tool ran in, if known. */
  readonly base?: string | undefined;
  /** `to` is absolute. */
  readonly pathMappings: readonly { readonly from: string; readonly to: string }[];
  /** `files.encoding`, for source files and for logs that name no encoding. */
  readonly encoding: string;
  /** The `encoding` of the check or of the entry of `reports`. */
  readonly reportEncoding?: string | undefined;
  /** A file in which to remember the texts that this report referred to. */
  readonly archive?: string | undefined;
}

/** What the caller knows of a report. The rest comes from its workspace folder. */
export type ReadRequest = Omit<ImportRequest, 'roots' | 'pathMappings' | 'encoding'>;

/** The main thread asks for each chunk, because messages that queue up are all handled in one turn. */
export type ImportMessage = ImportRequest | 'more';

/** A finding belongs to the last file before it. Findings before the first file are unresolved. */
export type ReportPart = { readonly file: Omit<ReportedFile, 'findings'> } | { readonly finding: PackedFinding };

export type ImportReply =
  | { readonly kind: 'parts'; readonly parts: readonly ReportPart[] }
  | { readonly kind: 'done'; readonly rest: Omit<ImportedReport, 'files' | 'unresolved'> }
  | {
      readonly kind: 'failed';
      readonly message: string;
      readonly range: Range | undefined;
      readonly isUnknownFormat: boolean;
    };

export function* repliesFor(report: ImportedReport): Generator<ImportReply, void> {
  let parts: ReportPart[] = [];
  let weight = 0;
  for (const part of partsOf(report)) {
    parts.push(part);
    weight += 1 + extraWeightOf(part);
    if (weight < FINDINGS_PER_CHUNK) continue;
    yield { kind: 'parts', parts };
    [parts, weight] = [[], 0];
  }
  yield { kind: 'parts', parts };
  const { files, unresolved, ...rest } = report;
  yield { kind: 'done', rest };
}

export async function reportFrom(
  request: ImportRequest,
  ask: (question: ImportMessage) => Promise<ImportReply>,
): Promise<ImportedReport> {
  const files: ReportedFile[] = [];
  const unresolved: ReportedFinding[] = [];
  const unpack = ruleUnpacker();
  let findings = unresolved;
  for (let answer = await ask(request); ; answer = await ask('more')) {
    if (answer.kind === 'done') return { ...answer.rest, files, unresolved };
    if (answer.kind === 'failed') throw new ReportError(answer.message, answer.range, answer);
    for (const part of answer.parts) {
      if ('file' in part) files.push({ ...part.file, findings: (findings = []) });
      else findings.push(unpack(part.finding));
    }
  }
}

function extraWeightOf(part: ReportPart): number {
  if ('file' in part) return (part.file.text?.length ?? 0) / CHARACTERS_PER_FINDING;
  const { related = [], rule: { description = '', help = '' } = {} } = part.finding;
  return related.length + (description.length + help.length) / CHARACTERS_PER_FINDING;
}

function* partsOf({ files, unresolved }: ImportedReport): Generator<ReportPart> {
  const pack = rulePacker();
  for (const finding of unresolved) yield { finding: pack(finding) };
  for (const { findings, ...file } of files) {
    yield { file };
    for (const finding of findings) yield { finding: pack(finding) };
  }
}
