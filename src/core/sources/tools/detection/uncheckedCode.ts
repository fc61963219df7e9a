import { compileGlobs } from '../../../globs';
import { listed } from '../../../model/text/wording';
import { childPath, lastName } from '../../../paths';
import { LINTERS, toolWithSource } from '../catalog';
import { words } from '../catalogShorthands';
import type { ReportedFinding } from '../importedReport';
import { isDeclared, isDetectedFormatter, isFormatter, type ProjectCheck } from '../projectCheck';
import type { Run } from '../run';
import { declaredProgramsOf, startsTool } from './declaredPrograms';
import { endingOf, type Project } from './project';
import { isHidden } from './runFolders';

/** Languages that programs are written in. Data, prose and styles are seldom checked, and would only be noise. */
const LANGUAGES = Object.entries({
  Astro: 'astro',
  C: 'c',
  'C#': 'cs',
  'C++': 'cpp cc cxx',
  Clojure: 'clj cljs cljc',
  Dart: 'dart',
  Elixir: 'ex exs',
  Elm: 'elm',
  Erlang: 'erl',
  'F#': 'fs fsx',
  Fortran: 'f90 f95 f03 f08',
  Go: 'go',
  Groovy: 'groovy',
  Haskell: 'hs',
  Java: 'java',
  JavaScript: 'js jsx mjs cjs',
  Julia: 'jl',
  Kotlin: 'kt',
  Lua: 'lua',
  Nim: 'nim',
  OCaml: 'ml',
  'Objective-C': 'mm',
  Perl: 'pl pm',
  PHP: 'php',
  PowerShell: 'ps1 psm1',
  Python: 'py ipynb',
  R: 'r',
  Ruby: 'rb',
  Rust: 'rs',
  Scala: 'scala',
  Shell: 'sh bash ksh zsh',
  Solidity: 'sol',
  Svelte: 'svelte',
  Swift: 'swift',
  Terraform: 'tf',
  TypeScript: 'ts tsx mts cts',
  'Visual Basic': 'vb',
  Vue: 'vue',
  Zig: 'zig',
}).map(([name, endings]) => ({ name, endings: words(endings) }));

/** The configuration files of linters that are not in the catalog, by program. */
const OTHER_LINTERS = Object.entries({
  actionlint: 'actionlint.yaml actionlint.yml',
  checkstyle: 'checkstyle.xml',
  'clang-tidy': '.clang-tidy',
  codespell: '.codespellrc',
  credo: '.credo.exs',
  cspell: 'cspell.json .cspell.json cspell.config.yaml cspell.config.js',
  dart: 'analysis_options.yaml',
  detekt: 'detekt.yml',
  'golangci-lint': '.golangci.yml .golangci.yaml .golangci.toml .golangci.json',
  hadolint: '.hadolint.yaml .hadolint.yml',
  hlint: '.hlint.yaml',
  knip: 'knip.json knip.jsonc knip.ts',
  luacheck: '.luacheckrc',
  perlcritic: '.perlcriticrc',
  phpcs: 'phpcs.xml phpcs.xml.dist .phpcs.xml .phpcs.xml.dist',
  phpstan: 'phpstan.neon phpstan.neon.dist phpstan.dist.neon',
  psalm: 'psalm.xml psalm.xml.dist',
  pyrefly: 'pyrefly.toml',
  rubocop: '.rubocop.yml',
  sqlfluff: '.sqlfluff',
  staticcheck: 'staticcheck.conf',
  swiftlint: '.swiftlint.yml',
  tflint: '.tflint.hcl',
  ty: 'ty.toml',
  vale: '.vale.ini',
  yamllint: '.yamllint .yamllint.yml .yamllint.yaml',
}).map(([program, names]) => ({ program, names: words(names) }));

export const OTHER_CONFIG_NAMES = OTHER_LINTERS.flatMap(({ names }) => names);

const MAX_NAMED_LINTERS = 6;

/** What the runs of a whole project have left out. */
export interface Unchecked {
  readonly languages: readonly string[];
  /** Each with its configuration file, such as "rubocop (.rubocop.yml)". */
  readonly linters: readonly string[];
  /** False if a check ran that does not say what it checks. */
  readonly isCertain: boolean;
}

/** @param skipped the checks that were found and not started */
export function uncheckedOf(project: Project, runs: readonly Run[], skipped: readonly ProjectCheck[]): Unchecked {
  const answered = runs.filter(({ check, report }) => report && !isFormatter(check.declaration));
  const scopes = answered.map((run) => scopeOf(run, project));
  const sources = project.ownFiles.filter((path) => !isHidden(path) && !isToolScript(path));
  const languages = LANGUAGES.filter(({ endings }) => {
    const files = sources.filter((path) => endings.includes(endingOf(path)));
    return files.length > 0 && !files.some((path) => scopes.some(({ has }) => has(path)));
  });

  const started = runs
    .flatMap(({ check }) => declaredProgramsOf(check.declaration, project))
    .flatMap((run) => run.words);
  const reported = runs.flatMap(({ report }) => report?.files ?? []).map(({ findings }) => findings[0]);
  const named = new Set([...started, ...reported.map((finding) => finding?.attributes.source)]);
  const evidence = [...runs.map(({ check }) => check), ...skipped].map((check) => lastName(check.evidence ?? ''));
  const others = OTHER_LINTERS.filter(({ program }) => !named.has(program)).flatMap(({ program, names }) => {
    const [config] = names.filter((name) => !evidence.includes(name)).flatMap((name) => project.named(name));
    return config === undefined ? [] : `${program} (${config})`;
  });
  // A failed formatter does not fail the run, so the summary must name it here.
  const failed = runs.flatMap(({ check, report }) => (!report && isDetectedFormatter(check) ? check : []));
  const notRun = [...skipped, ...failed].map(({ title, evidence: file = 'markers.json' }) => `${title} (${file})`);
  return {
    languages: languages.map(({ name }) => name),
    linters: [...notRun, ...others],
    isCertain: scopes.every(({ isKnown }) => isKnown),
  };
}

/** "Not checked: Dart and Java. Not run: rubocop (.rubocop.yml)." Empty if nothing was left out. */
export function describeUnchecked({ languages, linters, isCertain }: Unchecked): string {
  const not = isCertain ? 'Not' : 'Perhaps not';
  return [
    ...(languages.length > 0 ? [`${not} checked: ${listed(languages)}.`] : []),
    ...(linters.length > 0 ? [`${not} run: ${listed(linters, MAX_NAMED_LINTERS)}.`] : []),
  ].join(' ');
}

/** A `vite.config.js` alone does not make a JavaScript project. */
export function isToolScript(path: string): boolean {
  return /\.config\.[cm]?[jt]s$/.test(path);
}

/** The files that a run has checked, as far as its output, its `files` or the tools in its command show. */
function scopeOf({ check, report }: Run, project: Project): { has: (path: string) => boolean; isKnown: boolean } {
  const { declaration } = check;
  const endings = report?.checkedEndings;
  const linted = report?.files.filter(({ findings }) => !findings.every(isFromFormatter));
  const found = new Set(linted?.map(({ path }) => endingOf(path)));
  const started = isDeclared(check) && !declaration.files ? declaredProgramsOf(declaration, project) : [];
  const globs = started.flatMap((run) =>
    LINTERS.filter((tool) => startsTool(run, tool)).flatMap((tool) =>
      [tool.declaration.files ?? []].flat().map((glob) => childPath(run.folder, glob)),
    ),
  );
  const files = declaration.files ?? (globs.length > 0 ? globs : undefined);
  const matches = files === undefined ? () => false : compileGlobs(files);
  return {
    has: (path) => found.has(endingOf(path)) || (matches(path) && (endings?.includes(endingOf(path)) ?? true)),
    isKnown: files !== undefined,
  };
}

function isFromFormatter({ attributes }: ReportedFinding): boolean {
  return toolWithSource(String(attributes.source))?.declaration.unformatted !== undefined;
}
