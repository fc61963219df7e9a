import { childPath, isAtOrUnder, resolveFrom, upFrom } from '../../../paths';
import { isObject } from '../../../unknownValues';
import { filesEnding, when, words } from '../catalogShorthands';
import { RUNNER } from '../checkCommand';
import { isInstalled } from '../detection/project';
import { settingsOf, stringsOf } from '../detection/toolSettings';
import { fieldsOf, integerOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/jsonFields';
import {
  placeAt,
  type RawFinding,
  type RawFix,
  type RawNote,
  type RawPlace,
  type Reader,
  type ReaderResult,
} from '../reading/rawReport';
import { fixLabel, hasKeys, joinLines } from '../reading/readerShorthands';
import type { ConfiguredFolder, Tool } from '../tool';

const severityOf = severities({ error: ['error', 'error: internal compiler error'], info: ['note', 'help'] });

const CARGO_REASON = /^(?:compiler-(?:message|artifact)|build-(?:started|script-executed|finished)|timing-info)$/;
const RUSTC_OTHER_TYPE = /^(?:artifact|future_incompat|unused_extern|section_timing)$/;
const SUMMARY = /^(?:aborting due to |\d+ warnings? emitted)/;
const LINK = /^for further information visit (\S+)$/;
/** The note on why a lint is enabled. rustc adds it only to the lint's first finding. */
const LINT_LEVEL = /^(?:`#\[|`-[WDF] |to override `-|requested on the command line|the lint level is defined here)/;
/** A suggestion that leads up to the code below it: "try", "remove it", "replace it with". */
const NEEDS_CONTEXT = /^\S+(?: \S+)?$|\b(?:to|with|as|use|try):?$/;

const OPTIONS = '--all-targets --message-format=json --offline';

/** One line of cargo's `--message-format=json` or of rustc's `--error-format=json`. */
const reader: Reader<unknown> = {
  format: 'Cargo JSON',
  recognises(document) {
    const line = fieldsOf(document);
    return (
      CARGO_REASON.test(stringOf(line.reason) ?? '') ||
      RUSTC_OTHER_TYPE.test(stringOf(line.$message_type) ?? '') ||
      hasKeys(line, 'message', 'level', 'spans', 'children')
    );
  },
  read(document) {
    const line = fieldsOf(document);
    return readDiagnostic(isObject(line.message) ? line.message : line);
  },
};

export const cargo: Tool = {
  declaration: {
    id: 'cargo',
    title: 'cargo check',
    configs: ['Cargo.toml'],
    install: 'Install Rust from https://rustup.rs.',
    command: words(`cargo check ${OPTIONS}`),
    dependsOn: 'project',
    configFiles: words('Cargo.lock {,.}clippy.toml rust-toolchain* **/.cargo/config{,.toml}'),
    files: [filesEnding('rs'), '**/Cargo.toml'],
    env: { RUSTUP_AUTO_INSTALL: '0' },
    format: 'cargo',
    columns: 'codePoints',
    exitCodes: { findings: [], stoppedEarly: [101] },
    stoppedEarly: [
      {
        output: '^error: could not compile',
        reason: 'A crate does not compile, so its lints and all that depends on it were not checked.',
      },
      {
        output: 'using offline mode|but --offline was specified|you are in the offline mode',
        reason: 'The crates that the project needs are not here. Run cargo fetch.',
      },
    ],
    fix: {},
    aliases: ['rustc', 'cargo', 'clippy', 'rust-analyzer'],
  },
  commands: ['cargo check', 'cargo clippy', 'cargo build'],
  staysInProject: true,
  checksNested(outer, inner) {
    const workspace = workspaceOf(outer);
    if (!workspace || workspaceOf(inner)) return false;
    const paths = (list: unknown): string[] => stringsOf(list).map((path) => resolveFrom(outer.folder, path));
    const isExcluded = paths(workspace.exclude).some((path) => isAtOrUnder(inner.folder, path));
    return !isExcluded || paths(workspace.members).includes(inner.folder);
  },
  configure(run) {
    const { project, folder } = run;
    const usesClippy = [run, ...run.covered].some(configuresClippy);
    const isLocked = project.exists(childPath(folder, 'Cargo.lock'));
    const target = childPath(folder, 'target');
    const hasTarget = isLocked && (project.exists(target) || project.ignoresFolder(target));
    return {
      ...(usesClippy && { id: 'clippy', title: 'Clippy' }),
      command: [
        ...['cargo', usesClippy ? 'clippy' : 'check'],
        ...when(workspaceOf(run) !== undefined, '--workspace'),
        ...words(OPTIONS),
        ...when(isLocked, '--locked'),
        ...when(!hasTarget, '--target-dir ${cache}/cargo'),
      ],
      missing:
        usesClippy && !isInstalled(project, folder, 'cargo-clippy') ? 'Run rustup component add clippy.' : undefined,
    };
  },
  skipsByItself: true,
  ownCommands: [
    'cargo check --message-format=json --offline',
    'cargo clippy --message-format=json --offline',
    `${RUNNER} cargo --message-format=json`,
  ],
  // One run of Cargo does not reach every crate, so node/tools/runner/cargo.ts runs it several times.
  prepare({ command, isInCopy }) {
    // A copy builds into a folder of its own.
    const own = isInCopy ? command.filter((word, at) => ![word, command[at - 1]].includes('--target-dir')) : command;
    return { command: own[0] === RUNNER ? own : [RUNNER, ...own] };
  },
  fixesLastFirst: true,
  reader,
  clues: [
    { source: 'clippy', programs: [], code: /^clippy::/ },
    {
      programs: ['rustc', 'cargo', 'cargo clippy'],
      files: /\.rs$/i,
      code: /^E\d{4}$/,
      telltaleLine:
        /^ +(?:Compiling|Checking|Finished) |^error: (?:could not compile|aborting due)|^warning: .{0,200}(?:generated \d+ warning|warnings? emitted)/,
    },
  ],
  codeTrimming: /^clippy::/,
};

function workspaceOf({ evidence, text }: ConfiguredFolder): Record<string, unknown> | undefined {
  return settingsOf(evidence, text, 'workspace');
}

function configuresClippy({ project, folder, evidence, text }: ConfiguredFolder): boolean {
  const files = upFrom(folder).flatMap((at) => [childPath(at, 'clippy.toml'), childPath(at, '.clippy.toml')]);
  return (
    files.some((path) => project.exists(path)) ||
    ['lints.clippy', 'workspace.lints.clippy'].some((section) => settingsOf(evidence, text, section))
  );
}

function readDiagnostic(diagnostic: Fields): ReaderResult {
  const message = textOf(diagnostic.message);
  if (message === undefined || diagnostic.level === 'failure-note') return { findings: [] };
  if (objectsOf(diagnostic.spans).length > 0) return { findings: [findingOf(diagnostic, message)] };
  if (SUMMARY.test(message)) return { findings: [] };
  if (severityOf(diagnostic.level) !== 'error') return { findings: [findingOf(diagnostic, message)] };
  // The last note has the cause. Those before it may hold a linker's whole command line.
  return { findings: [], failures: [joinLines(message, textOf(objectsOf(diagnostic.children).at(-1)?.message))] };
}

function findingOf(diagnostic: Fields, headline: string): RawFinding {
  const code = textOf(fieldsOf(diagnostic.code).code);
  const spans = objectsOf(diagnostic.spans);
  const primary = spans.find((span) => span.is_primary === true) ?? spans[0] ?? {};
  const place = placeOfSpan(ownSpanOf(primary));
  const children = objectsOf(diagnostic.children).filter((child) => !LINT_LEVEL.test(textIn(child)));
  const link = children.map((child) => LINK.exec(textIn(child))?.[1]).find(Boolean);
  const notes = children.filter((child) => objectsOf(child.spans).length === 0 && !LINK.test(textIn(child)));
  const message = joinLines(
    headline,
    textOf(primary.label),
    ...notes.map((child) => `${stringOf(child.level) ?? 'note'}: ${textIn(child)}`),
  );
  return {
    message,
    severity: severityOf(diagnostic.level),
    source: code?.startsWith('clippy::') ? 'clippy' : 'rustc',
    code,
    helpUrl: link ?? (/^E\d{4}$/.test(code ?? '') ? `https://doc.rust-lang.org/error_codes/${code}.html` : undefined),
    place,
    related: [
      ...spans.filter((span) => span !== primary).map((span) => noteAt(span, stringOf(span.label) ?? '')),
      ...callOf(primary),
      ...children.flatMap(notesOf),
    ],
    fixes: children.flatMap((child) => fixesOf(child, code)),
    // A file is compiled again for each target that includes it.
    identity: JSON.stringify([place.file, place.span, code, headline, primary.label]),
  };
}

function textIn({ message }: Fields): string {
  return stringOf(message) ?? '';
}

/** Where the project's own macro was used, if the finding is inside it. */
function callOf(primary: Fields): RawNote[] {
  const { span } = fieldsOf(ownSpanOf(primary).expansion);
  return isObject(span) ? [noteAt(span, 'In this macro call')] : [];
}

function isApplicable(span: Fields): boolean {
  return span.suggestion_applicability === 'MachineApplicable' && typeof span.suggested_replacement === 'string';
}

/** A suggestion that is no fix is still worth reading. */
function notesOf(child: Fields): RawNote[] {
  return objectsOf(child.spans)
    .filter((span) => !isApplicable(span))
    .map((span) => {
      const replacement = textOf(span.suggested_replacement)?.trim();
      return noteAt(span, replacement ? `${textIn(child)}: \`${replacement}\`` : (textOf(span.label) ?? textIn(child)));
    });
}

/** The spans of a suggestion are the parts of one fix, unless they are all the same place. */
function fixesOf(child: Fields, code: string | undefined): RawFix[] {
  const spans = objectsOf(child.spans);
  if (spans.length === 0 || !spans.every(isApplicable)) return [];
  const edits = spans.map((span) => ({ ...placeOfSpan(span), text: stringOf(span.suggested_replacement) }));
  const text = textIn(child);
  // Few of Clippy's suggestions say what they are about.
  const isVague = code?.startsWith('clippy::') === true || NEEDS_CONTEXT.test(text);
  const label = isVague ? fixLabel(code) : text.charAt(0).toUpperCase() + text.slice(1);
  const places = new Set(edits.map(({ file, span }) => JSON.stringify([file, span])));
  if (places.size === edits.length || places.size > 1) return [{ label, safety: 'safe', edits }];
  return edits.map((edit) => ({ label, edits: [edit] }));
}

/** The standard library, a dependency, or text with no file, such as `<command-line>`. */
const FOREIGN = /^<|^[\\/]rustc[\\/]|[\\/](?:rustlib[\\/]src|registry[\\/]src|git[\\/]checkouts)[\\/]/;

function isForeign({ file_name }: Fields): boolean {
  return FOREIGN.test(stringOf(file_name) ?? '');
}

/** For a span inside another crate's macro, the place where the project calls that. */
function ownSpanOf(span: Fields): Fields {
  for (let step: unknown = span; isObject(step); step = fieldsOf(step.expansion).span) {
    if (!isForeign(step)) return step;
  }
  return span;
}

function placeOfSpan(span: Fields): RawPlace {
  const place = placeAt(textOf(span.file_name), integerOf(span.line_start), {
    unit: 'codePoints',
    column: integerOf(span.column_start),
    endLine: integerOf(span.line_end),
    endColumn: integerOf(span.column_end),
  });
  const lines = objectsOf(span.text).map(({ text }) => stringOf(text) ?? '');
  return place.span && lines.length > 0 ? { ...place, quotes: [{ span: place.span, text: lines.join('\n') }] } : place;
}

/** A library's file is only named, or the project's own `src/lib.rs` could be taken for it. */
function noteAt(span: Fields, message: string): RawNote {
  const own = ownSpanOf(span);
  const place = placeOfSpan(own);
  if (!isForeign(own)) return { ...place, message };
  return { message: [`${place.file?.written}:${place.line}`, message].filter(Boolean).join(': ') };
}
