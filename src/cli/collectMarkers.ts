import { join, resolve } from 'node:path';
import { memoize } from '../core/collections';
import { reportOwner, type Attributes } from '../core/model/markers/marker';
import type { Resource } from '../core/model/markers/resource';
import type { MarkerStore } from '../core/model/markers/store';
import { listed } from '../core/model/text/wording';
import {
  checkCoverage,
  reportCoverage,
  toolNameOf,
  UNKNOWN_COVERAGE,
  type SourceCoverage,
} from '../core/sources/baseline/sourceCoverage';
import { caveatsOf, textOfCaveat, type Caveat } from '../core/sources/tools/caveats';
import { takesFile } from '../core/sources/tools/checkCommand';
import { describeUnchecked } from '../core/sources/tools/detection/uncheckedCode';
import {
  draftOfFinding,
  resourceOfReported,
  unresolvedOf,
  type ImportedReport,
} from '../core/sources/tools/importedReport';
import {
  declaredCheck,
  isDeclared,
  isFormatter,
  nameOfCheck,
  type ProjectCheck,
} from '../core/sources/tools/projectCheck';
import type { Run } from '../core/sources/tools/run';
import { messageOf } from '../core/unknownValues';
import { realPathOf } from '../node/paths';
import { diskSpellingOf } from '../node/pathSpellings';
import { checksOfFolder, declaredReportsOf, readReport, toolsOf, type FolderChecks } from '../node/pipeline';
import type { ReportImporter } from '../node/reports/importer';
import { isNewerThan } from '../node/reports/reportAge';
import { reportFileOf } from '../node/tools/runCheck';
import { hideBaselined } from './baseline';
import type { ChecksByOwner } from './branchAnswers';
import { newImporter, NO_CACHE_OPTION, runChecks, runContextOf, untilInterrupted } from './checkRuns';
import type { Arguments, Option } from './command';
import { resourceOfPath, scanProject, type CliProject } from './project';
import { ownPathOf, type ProjectConfig } from './projectConfig';
import { shownPath, tell } from './terminal';

export interface CollectedMarkers extends CliProject, Completeness {
  /** A check failed, or a report could not be read. */
  readonly isBroken: boolean;
}

/** Takes every step of the pipeline once. Suppressions apply when the markers are listed. */
export async function collectMarkers(
  config: ProjectConfig,
  given: Arguments,
  usesBaseline = true,
): Promise<CollectedMarkers> {
  const project = await scanProject(config);
  const { store } = project;
  const completeness = await addFindings(config, store, given);
  if (usesBaseline && !given.flag('no-baseline')) hideBaselined(config, store);
  const isBroken = completeness.caveats.some(({ severity, isStop }) => severity === 'error' && !isStop);
  return { ...project, ...completeness, isBroken };
}

export const TOOL_OPTIONS: Readonly<Record<string, Option>> = {
  detect: { help: 'Find the project’s own tools, such as tsc and ESLint, and run them and the "checks"' },
  report: { value: 'FILE', help: 'Also read this report; can be repeated' },
  'no-cache': NO_CACHE_OPTION,
  'run-checks': { help: 'Run the commands under "checks" in markers.json' },
};

const SEVERITY_PREFIXES = { error: '', warning: 'warning: ', info: 'note: ' };

/** The result of one check or report. */
interface SourceResult {
  readonly name: string;
  /** The path that gets the findings without a file. */
  readonly home: string;
  readonly report?: ImportedReport | undefined;
  readonly caveats: readonly Caveat[];
}

/** How far the checks and reports can be trusted. */
interface Completeness {
  readonly checks: ChecksByOwner;
  /** The warnings and errors that mean that there may be more problems. They are already printed. */
  readonly caveats: readonly Caveat[];
  /** Says what no tool has checked. Empty if everything was. */
  readonly describeGaps: () => Promise<string>;
  /** The checks and reports, with the declared ones that did not run or are missing. */
  readonly coverage: () => SourceCoverage[];
}

/** Adds the findings of checks and reports. */
async function addFindings(config: ProjectConfig, store: MarkerStore, given: Arguments): Promise<Completeness> {
  const importer = newImporter();
  const found = memoize(() => checksOfFolder(config));
  try {
    const checks = await checksToRun(config, given, () => found(0));
    await prepareCopy(config, checks);
    const runs = await untilInterrupted((signal) =>
      runChecks(config, checks, runContextOf(config, importer, signal), !given.flag('no-cache') && !config.copy),
    );
    const checked = runs.map((run) => resultOfRun(config, run));
    const { read, isAnyMissing } = await readReports(config, importer, given, checked);
    const all = [...checked, ...read];
    for (const result of all) addToStore(config, store, result);
    const caveats = all.flatMap((result) => result.caveats);
    if (given.flag('detect') && checks.every(({ declaration }) => isFormatter(declaration)))
      caveats.push({ severity: 'warning', message: `No tool that checks ${config.root} was found.` });
    tellCaveats(caveats);
    const serious = caveats.filter(({ severity }) => severity !== 'info');
    return {
      checks: new Map(checked.map(({ name, check }) => [reportOwner(name), check])),
      caveats: serious,
      describeGaps: async () => gapsOf(await found(0), runs, given),
      coverage: () => [...coverageOf(config, runs, read), ...(isAnyMissing ? [UNKNOWN_COVERAGE] : [])],
    };
  } finally {
    importer.dispose();
  }
}

export function tellCaveats(caveats: readonly Caveat[]): void {
  for (const caveat of caveats) {
    const text = `markers: ${SEVERITY_PREFIXES[caveat.severity]}${textOfCaveat(caveat)}`;
    for (const line of text.split('\n')) tell(line);
  }
}

function gapsOf({ checks, uncheckedAfter }: FolderChecks, runs: readonly Run[], given: Arguments): string {
  if (runs.length > 0 || given.flag('detect')) return describeUnchecked(uncheckedAfter(runs));
  const titles = [...new Set(checks.map(({ title }) => title))];
  return titles.length === 0 ? '' : `No tool ran: --detect would run ${listed(titles)}.`;
}

async function checksToRun(
  config: ProjectConfig,
  given: Arguments,
  find: () => Promise<FolderChecks>,
): Promise<readonly ProjectCheck[]> {
  const mayRun = given.flag('run-checks') || given.flag('detect');
  const { checks: declared, detectable } = toolsOf(config);
  for (const check of declared.filter((one) => !mayRun || takesFile(one))) {
    const why = takesFile(check) ? 'It needs a file.' : 'That takes --run-checks.';
    tell(`markers: note: The check "${check.id}" was not run. ${why}`);
  }
  if (!mayRun) return [];
  if (given.flag('detect')) return (await find()).checks;
  if (detectable.length > 0) return (await find()).checks.filter((check) => isDeclared(check) || check.isFromWorkspace);
  return declared.filter((check) => !takesFile(check)).map(declaredCheck);
}

/** With `--staged`, no check may look at the working tree instead, or write to it. */
async function prepareCopy({ copy, root }: ProjectConfig, checks: readonly ProjectCheck[]): Promise<void> {
  if (!copy) return;
  const outsider = checks.find(({ declaration }) => !copy.holds(resolve(root, declaration.cwd ?? '')));
  if (outsider)
    throw new Error(`${nameOfCheck(outsider)} cannot check the index. Give it a relative "cwd" in the repository.`);
  await copy.prepareFor(checks);
}

function resultOfRun(
  { root, file: configFile }: ProjectConfig,
  { check, report, caveats }: Run,
): SourceResult & Pick<Run, 'check'> {
  const { declaration, evidence } = check;
  const file = report && reportFileOf(declaration, root);
  const written = file && diskSpellingOf(file);
  const home = evidence === undefined ? (configFile ?? root) : join(root, evidence);
  return { name: written ?? declaration.id, home: written ?? home, report, caveats, check };
}

async function readReports(
  config: ProjectConfig,
  importer: ReportImporter,
  given: Arguments,
  checked: readonly SourceResult[],
): Promise<{ read: SourceResult[]; isAnyMissing: boolean }> {
  const { readings, unmatched } = await declaredReportsOf(config);
  for (const { files } of unmatched) tell(`markers: warning: No report matches ${[files].flat().join(', ')}.`);
  const named = given.values('report').map((file) => [diskSpellingOf(file), {}] as const);
  const results: SourceResult[] = [];
  for (const [file, reading] of new Map([...named, ...readings])) {
    if (checked.some(({ name }) => name === file)) continue;
    const result = await readReport(config, importer, { source: { file }, ...reading }).then(
      (report) => ({ report, caveats: caveatsOf(`The run behind ${shownPath(file)}`, report.doubts) }),
      (error: unknown) => ({ caveats: [failure(`Cannot read the report ${shownPath(file)}.`, error)] }),
    );
    results.push({ name: file, home: config.copy?.inCopy(realPathOf(file)) ?? file, ...result });
  }
  return { read: results, isAnyMissing: unmatched.length > 0 };
}

function coverageOf(config: ProjectConfig, runs: readonly Run[], reports: readonly SourceResult[]): SourceCoverage[] {
  const toolsIn = (report: ImportedReport | undefined): string[] =>
    report ? [...report.files.flatMap(({ findings }) => findings), ...report.unresolved].map(toolNameOf) : [];
  const unrun = toolsOf(config).checks.filter(
    (check) => !takesFile(check) && !runs.some((run) => run.check.declaration.id === check.id),
  );
  return [
    ...runs.map(({ check, report, verdict }) =>
      checkCoverage(check.declaration, toolsIn(report), verdict === 'complete'),
    ),
    ...unrun.map((check) => checkCoverage(check, [], false)),
    ...reports.flatMap(({ name, report, caveats }) =>
      caveats.some(({ isNote }) => !isNote)
        ? UNKNOWN_COVERAGE
        : reportCoverage(toolsIn(report), isNewerThan(name, config.root)),
    ),
  ];
}

function addToStore(config: ProjectConfig, store: MarkerStore, { name, home, report }: SourceResult): void {
  const resourceOf = (path: string): Resource => resourceOfPath(config, path);
  for (const { findings, ...file } of report ? [...report.files, { path: home, findings: unresolvedOf(report) }] : []) {
    for (const finding of findings)
      store.create(
        reportOwner(name),
        resourceOfReported(file, resourceOf),
        draftOfFinding(
          { ...finding, attributes: withOwnPaths(config, finding.attributes) },
          resourceOf(home),
          resourceOf,
        ),
      );
  }
}

/** Baselines, suppressions and fingerprints must see the messages that a run in the project gives. */
function withOwnPaths(config: ProjectConfig, attributes: Attributes): Attributes {
  if (!config.copy) return attributes;
  const entries = Object.entries(attributes);
  return Object.fromEntries(
    entries.map(([name, value]) => [name, typeof value === 'string' ? ownPathOf(config, value) : value]),
  );
}

function failure(what: string, error: unknown): Caveat {
  return { severity: 'error', message: `${what} ${messageOf(error)}` };
}
