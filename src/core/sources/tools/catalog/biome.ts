import { LineIndex, splitLines } from '../../../model/text/lines';
import {
  endings,
  filesEnding,
  isAtLeast,
  JSON_MODULES,
  SCRIPT_ENDINGS,
  SCRIPT_LANGUAGES,
  UNPARSED,
  words,
} from '../catalogShorthands';
import {
  fieldsOf,
  integerOf,
  itemsOf,
  objectsOf,
  severities,
  stringOf,
  textOf,
  type Fields,
} from '../reading/jsonFields';
import type { RawFinding, RawFix, RawNote, RawPlace, Reader } from '../reading/rawReport';
import { hasKeys, placeOfRange } from '../reading/readerShorthands';
import type { Tool } from '../tool';

const severityOf = severities({ error: ['error', 'fatal'], info: ['information', 'info'], hint: ['hint'] });

const BIOME_COUNTING = { unit: 'codePoints', countsMark: true } as const;
const BIOME_FIX_TITLE = /^(?:Safe|Unsafe) fix: /;

/** Up to Biome 2.3, the report has byte offsets, the source and diffs. Later it has lines and columns, but no fixes. */
const reader: Reader<unknown> = {
  format: 'Biome JSON',
  recognises(document) {
    const { summary, diagnostics } = fieldsOf(document);
    return Array.isArray(diagnostics) && hasKeys(fieldsOf(summary), 'changed', 'unchanged', 'errors');
  },
  read(document) {
    const { summary, diagnostics } = fieldsOf(document);
    const withheld = integerOf(fieldsOf(summary).diagnosticsNotPrinted) ?? 0;
    return {
      findings: objectsOf(diagnostics).map(findingOf),
      failures: withheld > 0 ? [`Biome left out ${withheld} of its findings. Run it with --max-diagnostics=none.`] : [],
    };
  },
};

/** The domains and rules for which Biome 2 reads the whole project. */
const PROJECT_RULE =
  /"(?:project|types|nursery)"\s*:|no(?:Unresolved|Private|Deprecated)Imports|noImportCycles|no(?:Floating|Misused)Promises|useImportExtensions/;

export const biome: Tool = {
  declaration: {
    id: 'biome',
    title: 'Biome',
    configs: [...endings('biome.', 'json jsonc'), ...endings('.biome.', 'json jsonc')],
    npmPackages: ['@biomejs/biome'],
    command: words('biome lint --reporter=rdjson --colors=force'),
    dependsOn: 'file',
    configFiles: words('package.json .ignore .editorconfig'),
    files: filesEnding(`${SCRIPT_ENDINGS} json jsonc css graphql gql`),
    format: ['rdjson', 'biome'],
    source: 'biome',
    columns: 'codePoints',
    skipIgnored: true,
    ignoreComment: { above: 'biome-ignore lint/${rules}: accepted here', separator: ' lint/', except: '(?!lint/).*' },
    exitCodes: { findings: [1] },
    stoppedEarly: [{ code: 'parse|fs/.*|internalError/.*', reason: UNPARSED }],
    fix: {
      options: ['--write'],
      unsafe: ['--unsafe'],
      only: ['--only=${rule}'],
      except: ['--skip=${rule}'],
      unstated: true,
    },
    extension: {
      id: 'biomejs.biome',
      source: 'biome',
      languages: SCRIPT_LANGUAGES,
      commandPrefix: 'biome.',
      enabledBy: 'biome.enabled',
    },
  },
  without: 'dependency',
  commands: ['biome lint', 'biome check', 'biome ci'],
  configure(run) {
    const base = [
      ...words('biome lint --no-errors-on-unmatched'),
      // Use the reporter that includes fixes. Without colours, Biome replaces some characters even in a fix.
      ...words(isAtLeast(run, '@biomejs/biome', '2.5.10') ? '--reporter=rdjson --colors=force' : '--reporter=json'),
      `--max-diagnostics=${isAtLeast(run, '@biomejs/biome', '1.9') ? 'none' : '65535'}`,
    ];
    return { command: [...base, '.'], fileCommand: [...base, '${file}'] };
  },
  dependenceOf: ({ configText }) => (PROJECT_RULE.test(configText) ? 'project' : 'file'),
  alsoReads: JSON_MODULES,
  ownCommands: ['biome lint --reporter=rdjson --colors=force', 'biome lint --reporter=json --no-errors-on-unmatched'],
  ruleNameOf: (code) => code.replace(/^lint\//, ''),
  onlyTurnsOn: true,
  reader,
  rdjson: {
    countsMark: true,
    // Version 0.2 missed the report's head behind a colour code.
    formerSource: 'rdjson',
    // Most Biome versions that write no severity put advice text in suggestions. All versions replace
    // invisible characters, and without colours also some symbols.
    isNoCode: (text, { severity }) => !severity || BIOME_FIX_TITLE.test(text) || /[\ufffd√×]/.test(text),
  },
  clues: [{ code: /^(?:lint|assist)\/\w+\/\w+$/ }],
};

function findingOf(entry: Fields): RawFinding {
  const code = textOf(entry.category);
  const location = fieldsOf(entry.location);
  const path = pathOf(location);
  return {
    message: textOf(entry.description) ?? plainText(entry.message),
    severity: severityOf(entry.severity),
    source: 'biome',
    code,
    helpUrl: helpUrlOf(code),
    place: placeOf(path, location),
    ...(Array.isArray(entry.advices)
      ? { related: objectsOf(entry.advices).map((advice) => noteOf(path, advice)) }
      : readAdvices(objectsOf(fieldsOf(entry.advices).advices), path, stringOf(location.sourceCode))),
  };
}

/** Each frame or diff takes its title from the `log` entry before it. */
function readAdvices(
  advices: readonly Fields[],
  path: string | undefined,
  source: string | undefined,
): { related: RawNote[]; fixes: RawFix[] } {
  const related: RawNote[] = [];
  const fixes: RawFix[] = [];
  let title = '';
  for (const { log, frame, diff } of advices) {
    if (log) title = plainText(itemsOf(log)[1]);
    if (frame) related.push({ ...placeOf(pathOf(frame) ?? path, fieldsOf(frame)), message: title });
    if (!diff || path === undefined || source === undefined) continue;
    const edits = editsOfDiff(fieldsOf(diff), source).map((edit) => ({ ...edit, file: { written: path } }));
    // Other diffs only illustrate, except the formatter's, which has no title.
    const label = BIOME_FIX_TITLE.test(title) ? title : /^Formatter would/.test(title) ? 'Format the file' : undefined;
    const safety = title.startsWith('Unsafe') ? 'unsafe' : 'safe';
    if (label && edits.length > 0) fixes.push({ label, safety, edits });
  }
  const isSafe = ({ safety }: RawFix): number => Number(safety === 'safe');
  return { related, fixes: fixes.sort((a, b) => isSafe(b) - isSafe(a)) };
}

/** Biome 2.4 and later label a place with the diagnostic's last advice, which may be the title of a fix. */
function noteOf(path: string | undefined, advice: Fields): RawNote {
  const title = stringOf(advice.text) ?? '';
  return { ...placeOf(path, advice), message: BIOME_FIX_TITLE.test(title) ? '' : title };
}

function placeOf(path: string | undefined, location: Fields): RawPlace {
  const place = placeOfRange(path, location, BIOME_COUNTING);
  const [start, end] = itemsOf(location.span).map(integerOf);
  return start === undefined ? place : { ...place, span: { unit: 'bytes', start, end } };
}

function pathOf(location: unknown): string | undefined {
  const { path } = fieldsOf(location);
  return textOf(path) ?? textOf(fieldsOf(path).file);
}

function plainText(markup: unknown): string {
  const parts = objectsOf(markup).map(({ content }) => stringOf(content) ?? '');
  return stringOf(markup) ?? parts.join('');
}

function helpUrlOf(code: string | undefined): string | undefined {
  const rule = /^lint\/\w+\/(\w+)$/.exec(code ?? '')?.[1];
  return rule && `https://biomejs.dev/linter/rules/${rule.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
}

interface Change {
  start: number;
  end: number;
  text: string;
}

/**
 * The edits of a diff, or none if the diff does not fit the source. Biome replaces invisible characters and some
 * symbols in the source that it prints, so each edit quotes its lines, to be checked against the real file.
 */
function editsOfDiff(diff: Fields, source: string): RawFix['edits'] {
  const mark = /^[\ufeff\ufffd]/.test(source) ? 1 : 0;
  const text = source.slice(mark);
  const [index, lines] = [new LineIndex(text), splitLines(text)];
  return changesOf(diff, source).map((change) => {
    const range = index.rangeAt(Math.max(change.start - mark, 0), Math.max(change.end - mark, 0));
    const span = {
      unit: 'utf16',
      line: range.startLine + 1,
      column: range.startColumn + 1,
      endLine: range.endLine + 1,
      endColumn: range.endColumn + 1,
    } as const;
    return {
      span,
      text: change.start < mark ? change.text.replace(/^[\ufeff\ufffd]/, '') : change.text,
      quotes: [{ span, text: lines.slice(range.startLine, range.endLine + 1).join('\n') }],
    };
  });
}

/** A diff's steps name bytes of a dictionary, or a number of unchanged lines that it leaves out. */
function changesOf({ dictionary, ops }: Fields, source: string): Change[] {
  const bytes = new TextEncoder().encode(stringOf(dictionary) ?? '');
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const changes: Change[] = [];
  let at = 0;
  for (const { diffOp, equalLines } of objectsOf(ops)) {
    if (equalLines) {
      // The steps on either side leave out the line ends next to these lines too.
      for (let left = integerOf(fieldsOf(equalLines).line_count) ?? 0; left >= 0; left--) {
        at = source.indexOf('\n', at) + 1;
        if (at === 0) return [];
      }
      continue;
    }
    const { equal, insert, delete: removal } = fieldsOf(diffOp);
    const [from = 0, to = 0] = itemsOf(fieldsOf(equal ?? insert ?? removal).range).map(integerOf);
    const text = decoder.decode(bytes.subarray(from, to));
    if (!insert && !source.startsWith(text, at)) return [];
    const end = insert ? at : at + text.length;
    if (!equal) {
      const last = changes.at(-1);
      const inserted = insert ? text : '';
      if (last?.end === at) Object.assign(last, { end, text: last.text + inserted });
      else changes.push({ start: at, end, text: inserted });
    }
    at = end;
  }
  return at === source.length ? changes : [];
}
