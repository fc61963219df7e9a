import { childPath, isUnder, upFrom } from '../../../paths';
import { isObject } from '../../../unknownValues';
import { filesEnding, words } from '../catalogShorthands';
import { fieldsOf, integerOf, objectsOf, stringOf, textOf, type Fields } from '../reading/jsonFields';
import { placeAt, type RawFinding, type RawFix, type RawPlace, type Reader } from '../reading/rawReport';
import { fixLabel, hasKeys, isListOf } from '../reading/readerShorthands';
import type { Tool } from '../tool';

/** The analysers whose package has another name. */
const PACKAGES = new Map([
  ['composites', 'composite'],
  ['copylocks', 'copylock'],
]);

const GO_FILE = /\.go$/i;
const UNCOMPILED = 'A package does not compile, so neither it nor those that import it were vetted.';
/** Without -json, only their words tell the compiler's errors from an analyser's findings. */
const COMPILE_ERROR =
  '^(?:undefined: |syntax error|expected |cannot (?:use|convert|assign|find|infer) |invalid operation|missing return|' +
  'not enough |too many |assignment mismatch|import cycle)|(?:declared|imported) (?:as \\w+ )?(?:and|but) not used| (?:undefined \\(|redeclared )';

/** The report maps each package, and then each analyser, to findings or an error. */
const reader: Reader<unknown> = {
  format: 'go vet JSON',
  recognises: (document) =>
    isListOf(Object.values(fieldsOf(document)), (analysers) => {
      const results = Object.values(analysers);
      return results.length > 0 && results.every(isResult);
    }),
  read(document) {
    const results = Object.values(fieldsOf(document)).flatMap((analysers) => Object.entries(fieldsOf(analysers)));
    return {
      findings: results.flatMap(([analyser, result]) => objectsOf(result).map((entry) => findingOf(entry, analyser))),
      failures: results.flatMap(([analyser, result]) =>
        isObject(result) ? [`${analyser}: ${stringOf(result.error) ?? ''}`] : [],
      ),
    };
  },
};

export const goVet: Tool = {
  declaration: {
    id: 'go-vet',
    title: 'go vet',
    configs: ['go.mod'],
    install: 'Install Go from https://go.dev/dl.',
    command: words('go vet -json ./...'),
    dependsOn: 'project',
    configFiles: words('go.sum go.work'),
    files: [filesEnding('go'), 'go.mod'],
    env: { GOPROXY: 'off', GONOPROXY: 'none', GOTOOLCHAIN: 'local' },
    // Its findings are JSON and leave the exit code at 0. Any text is an error of the compiler or of the build.
    format: ['go-vet', 'text'],
    source: 'go vet',
    severity: 'error',
    columns: 'bytes',
    exitCodes: { findings: [], stoppedEarly: [1, 2] },
    stoppedEarly: [
      {
        output: 'module lookup disabled by GOPROXY=off|missing go\\.sum entry',
        reason: 'The modules that the project needs are not here. Run go mod download.',
      },
      { output: '^vet: ', reason: UNCOMPILED },
      { code: '', message: COMPILE_ERROR, reason: UNCOMPILED },
    ],
    fix: {},
    aliases: ['go-vet', 'govet', 'vet'],
  },
  commands: ['go vet'],
  checksNested: () => false,
  staysInProject: true,
  configure({ project, folder, except }) {
    const isOwn = (path: string): boolean =>
      isUnder(path, folder) && !except.some((other) => isUnder(path, childPath(folder, other)));
    if (except.length > 0 && !project.ownFiles.some((path) => path.endsWith('.go') && isOwn(path))) return undefined;
    const top = upFrom(folder).find((at) => project.exists(childPath(at, 'go.work'))) ?? folder;
    // Always pass -mod, since GOFLAGS may otherwise let Go rewrite go.mod.
    const mode = project.exists(childPath(top, 'vendor/modules.txt')) ? 'vendor' : 'readonly';
    return { command: words(`go vet -json -mod=${mode} ./...`) };
  },
  skipsByItself: true,
  ownCommands: ['go vet -json'],
  // The toolchain that go.mod asks for is used if it is installed. GOPROXY keeps Go from downloading it.
  async prepare({ env, succeeds }) {
    const { GOTOOLCHAIN, ...free } = env;
    return GOTOOLCHAIN === 'local' && env.GOPROXY === 'off' && (await succeeds(['go', 'version'], free))
      ? { env: free }
      : {};
  },
  reader,
  clues: [
    { files: GO_FILE, telltaleLine: /^vet: |^# \[/ },
    { source: 'go', files: GO_FILE, telltaleLine: /^# [\w./-]+(?: \[\S+\])?$/, severityOf: () => 'error' },
  ],
};

function isResult(result: unknown): boolean {
  if (isObject(result)) return typeof result.error === 'string' && Object.keys(result).length === 1;
  return isListOf(result, (entry) => hasKeys(entry, 'posn', 'message'));
}

function findingOf(entry: Fields, code: string): RawFinding {
  const message = stringOf(entry.message) ?? '';
  const fixes = objectsOf(entry.suggested_fixes).map((fix) => fixOf(fix, code));
  return {
    message,
    severity: 'warning',
    source: 'go vet',
    code,
    helpUrl: `https://pkg.go.dev/golang.org/x/tools/go/analysis/passes/${PACKAGES.get(code) ?? code}`,
    place: placeOf(entry),
    related: objectsOf(entry.related).map((note) => ({ ...placeOf(note), message: stringOf(note.message) ?? '' })),
    // Several fixes are alternatives that change behaviour differently, so none is safe.
    fixes: fixes.length === 1 ? fixes.map((fix) => ({ ...fix, safety: 'safe' })) : fixes,
    // A package is checked again with its tests.
    identity: JSON.stringify([entry.posn, code, message]),
  };
}

function fixOf({ message, edits }: Fields, code: string): RawFix {
  return {
    label: textOf(message) ?? fixLabel(code),
    edits: objectsOf(edits).map(({ filename, start, end, new: text }) => ({
      ...placeAt(textOf(filename), undefined),
      span: { unit: 'bytes', start: integerOf(start) ?? -1, end: integerOf(end) },
      text: stringOf(text),
    })),
  };
}

function placeOf({ posn, end }: Fields): RawPlace {
  const [from, to] = [positionOf(posn), positionOf(end)];
  const hasEnd = end !== posn;
  return placeAt(from.path, from.line, {
    unit: 'bytes',
    countsMark: true,
    column: from.column,
    ...(hasEnd && { endLine: to.line, endColumn: to.column }),
  });
}

/** `path:line:column`, `path:line`, or `-` for nowhere. */
function positionOf(value: unknown) {
  const text = stringOf(value) ?? '-';
  const match = /:(\d{1,9})(?::(\d{1,9}))?$/.exec(text);
  const path = text.slice(0, match?.index);
  return { path: path === '-' ? undefined : path, line: integerOf(match?.[1]), column: integerOf(match?.[2]) };
}
