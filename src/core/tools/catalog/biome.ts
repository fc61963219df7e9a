import { fieldsOf, integerOf, itemsOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/fields';
import type { Reader, WrittenFinding, WrittenFix, WrittenNote, WrittenPlace } from '../reading/writtenReport';
import { editsOfDiff } from './biomeDiff';
import { hasKeys, placeOfRange } from '../formats/shapes';

const severityOf = severities({ error: ['error', 'fatal'], info: ['information', 'info'], hint: ['hint'] });

export const BIOME_COUNTING = { unit: 'codePoints', countsMark: true } as const;
export const BIOME_FIX_TITLE = /^(?:Safe|Unsafe) fix: /;

/** Up to Biome 2.3 it has byte offsets, the source and diffs. Later it has lines and columns, and no fixes. */
export const biome: Reader<unknown> = {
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

function findingOf(entry: Fields): WrittenFinding {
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

/** A frame or a diff is explained by the remark before it. */
function readAdvices(
  advices: readonly Fields[],
  path: string | undefined,
  source: string | undefined,
): { related: WrittenNote[]; fixes: WrittenFix[] } {
  const related: WrittenNote[] = [];
  const fixes: WrittenFix[] = [];
  let said = '';
  for (const { log, frame, diff } of advices) {
    if (log) said = plainText(itemsOf(log)[1]);
    if (frame) related.push({ ...placeOf(pathOf(frame) ?? path, fieldsOf(frame)), message: said });
    if (!diff || path === undefined || source === undefined) continue;
    const edits = editsOfDiff(fieldsOf(diff), source).map((edit) => ({ ...edit, file: { written: path } }));
    // Other diffs only illustrate, except the formatter's, which has no title.
    const label = BIOME_FIX_TITLE.test(said) ? said : /^Formatter would/.test(said) ? 'Format the file' : undefined;
    if (label && edits.length > 0) fixes.push({ label, edits });
  }
  const isSafe = ({ label }: WrittenFix): number => Number(!label.startsWith('Unsafe'));
  return { related, fixes: fixes.sort((a, b) => isSafe(b) - isSafe(a)) };
}

/** Biome 2.4 and later give a place the diagnostic's last remark, which may be the title of a fix. */
function noteOf(path: string | undefined, advice: Fields): WrittenNote {
  const said = stringOf(advice.text) ?? '';
  return { ...placeOf(path, advice), message: BIOME_FIX_TITLE.test(said) ? '' : said };
}

function placeOf(path: string | undefined, location: Fields): WrittenPlace {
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
