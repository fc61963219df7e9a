import { getOrCreate, memoize } from '../../collections';
import type { CheckDeclaration, StopSign } from '../../declarations/checkSchema';
import { compileGlobs } from '../../globs';
import type { MarkerDraft } from '../../model/markers/marker';
import { oneLine } from '../../model/text/wording';
import { CATALOG, commandsOf, LINTERS, toolWithSource } from './catalog';
import { UNPARSED } from './catalogShorthands';
import { UNREADABLE_FILE } from './formats/unreadableFile';
import type { ImportedReport, ReportedFinding, Stop } from './importedReport';
import { isKnownProgram } from './logs/knownTools';
import { withoutEscapes } from './reading/terminalEscapes';
import { programsOf } from './shellCommands';
import { toolOf } from './sourcesAndCodes';

/** What is known of a run besides its findings. */
export interface RunEnding {
  readonly check: CheckDeclaration;
  readonly exitCode: number;
  /** The run's output, without its JSON and XML reports. */
  readonly lines: readonly string[];
  /** A file's path from the workspace folder. */
  readonly shortPathOf: (file: string) => string;
}

interface Signs {
  readonly tool: string | undefined;
  readonly signs: readonly StopSign[];
}

const OF_ANY_TOOL: StopSign = { code: UNREADABLE_FILE, reason: UNPARSED };
/** For compilers that are not in the catalog: gcc, clang and javac. */
const OF_COMPILERS: Signs = {
  tool: undefined,
  signs: [
    {
      output: String.raw`^\S+:\d+(?::\d+)?: fatal error: |too many errors emitted`,
      reason: 'The compiler gave up on a file.',
    },
    {
      output: String.raw`\.java:\d+: error: (?:.* expected$|illegal (?:start|character)|reached end of file|unclosed |not a statement)`,
      reason: 'A syntax error kept the compiler from checking types.',
    },
  ],
};

/**
 * Why a run has not checked everything. A check that declares no signs has those of the built-in tools that its command
 * or its findings name, so that a script which runs tsc is judged as tsc is.
 */
export function earlyStopsOf(
  { files, unresolved, doubts }: Pick<ImportedReport, 'files' | 'unresolved' | 'doubts'>,
  ending: RunEnding,
): Stop[] {
  const { check, exitCode, lines, shortPathOf } = ending;
  const stops = new Map<string, { tool: string | undefined; reason: string; files: Set<string> }>();
  const filesOf = (tool: string | undefined, reason: string): Set<string> =>
    getOrCreate(stops, `${tool} ${reason}`, () => ({ tool, reason, files: new Set<string>() })).files;

  const declared = check.stoppedEarly && { tool: check.source, signs: check.stoppedEarly };
  const involved = new Set(declared ? [declared] : [...commandedIn(check), OF_COMPILERS]);
  const sources = new Set<string>();
  const testOf = memoize(compile);
  for (const { path, findings } of [...files, { path: undefined, findings: unresolved }]) {
    const short = path === undefined ? '' : shortPathOf(path);
    for (const finding of findings) {
      const source = String(finding.attributes.source);
      const own = declared ?? signsOf(toolWithSource(source)?.declaration);
      involved.add(own);
      sources.add(source);
      const sign = [...own.signs, OF_ANY_TOOL].find((each) => testOf(each)(finding, short));
      const named = sign && filesOf(own.tool ?? (declared ? undefined : source), sign.reason);
      if (path !== undefined) named?.add(short);
    }
  }
  for (const { tool, signs } of involved) {
    for (const { output, reason } of signs) {
      const pattern = output === undefined ? undefined : new RegExp(output);
      if (pattern && lines.some((line) => pattern.test(withoutEscapes(line)))) filesOf(tool, reason);
    }
  }
  const skipped = exitCode === 0 ? undefined : stepNotReached(check.command, lines, sources);
  if (skipped !== undefined && sources.size > 0)
    filesOf(
      undefined,
      `Findings before && kept "${oneLine(skipped, 80)}" from running. Give each tool a check of its own.`,
    );
  const isExplained = stops.size > 0 || Boolean(doubts?.failures.length) || files.length + unresolved.length === 0;
  if (!isExplained && check.exitCodes?.stoppedEarly?.includes(exitCode))
    filesOf([...involved][0]?.tool, `It ended with code ${exitCode}, so its findings are not all.`);
  return [...stops.values()].map((stop) => ({ ...stop, files: [...stop.files] }));
}

/** Whether a problem is one at which its built-in tool stops, such as a syntax error. */
export function stopsItsTool(problem: MarkerDraft, path: string): boolean {
  return signsOf(toolOf(problem)?.declaration).signs.some((sign) => compile(sign)(problem, path));
}

const signsOf = memoize((declaration: CheckDeclaration | undefined): Signs => ({
  tool: declaration && (declaration.source ?? declaration.id),
  signs: declaration?.stoppedEarly ?? [],
}));

function commandedIn({ command }: CheckDeclaration): Signs[] {
  const programs = programsOf(command);
  return CATALOG.filter((tool) => commandsOf(tool).some((name) => programs.includes(name))).map(({ declaration }) =>
    signsOf(declaration),
  );
}

function compile({ code, message, severity, files, output }: StopSign) {
  const codes = code === undefined ? undefined : new RegExp(`^(?:${code})$`);
  const messages = new RegExp(message ?? '');
  const isInFiles = compileGlobs(files);
  return ({ attributes }: Pick<ReportedFinding, 'attributes'>, path: string): boolean =>
    output === undefined &&
    (codes?.test(String(attributes.code ?? '')) ?? true) &&
    (severity === undefined || severity === attributes.severity) &&
    messages.test(String(attributes.message)) &&
    isInFiles(path);
}

/** How npm, pnpm and Yarn show the script that they run. */
const SHOWN_SCRIPT = /^[>$] (.{1,1000} && .{1,1000})$/;
const SCRIPT_STEP = /^(?:npm|pnpm) run (\S+)/;

/**
 * In `a && b`, findings from `a` keep `b` from running. Returns the last step of such a chain, if an earlier step has
 * run and nothing shows that the last one has.
 * @param sources the sources of the run's findings
 */
function stepNotReached(
  command: string | readonly string[],
  lines: readonly string[],
  sources: ReadonlySet<string>,
): string | undefined {
  const reporters = new Set(
    [...sources].flatMap((source) => {
      const tool = toolWithSource(source);
      return [source, ...(tool && LINTERS.includes(tool) ? commandsOf(tool).flatMap((name) => programsOf(name)) : [])];
    }),
  );
  const hasRun = (step: string): boolean => {
    const script = SCRIPT_STEP.exec(step)?.[1];
    if (script === undefined) return programsOf(step).some((program) => reporters.has(program));
    return lines.some((line) => line.startsWith('> ') && !line.includes('&&') && line.split(' ').includes(script));
  };
  // The findings of an unknown program may have any source, so they may well be the last step's.
  const wouldShow = (step: string): boolean => SCRIPT_STEP.test(step) || programsOf(step).some(isKnownProgram);

  const chains = [[command].flat().at(-1) ?? '', ...lines.flatMap((line) => SHOWN_SCRIPT.exec(line)?.[1] ?? [])];
  return chains
    .map((chain) => chain.split('&&').map((step) => step.trim()))
    .find((steps) => {
      const last = steps.at(-1) ?? '';
      return steps.slice(0, -1).some(hasRun) && wouldShow(last) && !hasRun(last);
    })
    ?.at(-1);
}
