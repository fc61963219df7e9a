import { isObject } from '../../unknowns';
import { fieldsOf, objectsOf, severities, stringOf, textOf, type Fields } from '../reading/fields';
import type { Reader, Reading, WrittenFinding, WrittenFix, WrittenNote } from '../reading/writtenReport';
import { noteAt, ownSpanOf, placeOfSpan } from './rustSpans';
import { fixLabel, hasKeys, joinLines } from '../formats/shapes';

const severityOf = severities({ error: ['error', 'error: internal compiler error'], info: ['note', 'help'] });

const CARGO_REASON = /^(?:compiler-(?:message|artifact)|build-(?:started|script-executed|finished)|timing-info)$/;
const RUSTC_OTHER_TYPE = /^(?:artifact|future_incompat|unused_extern|section_timing)$/;
const SUMMARY = /^(?:aborting due to |\d+ warnings? emitted)/;
const LINK = /^for further information visit (\S+)$/;
/** Why a lint is on. It is said only of the lint's first finding. */
const LINT_LEVEL = /^(?:`#\[|`-[WDF] |to override `-|requested on the command line|the lint level is defined here)/;

/** One line of cargo's `--message-format=json` or of rustc's `--error-format=json`. */
export const cargo: Reader<unknown> = {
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

function readDiagnostic(diagnostic: Fields): Reading {
  const message = textOf(diagnostic.message);
  if (message === undefined || diagnostic.level === 'failure-note') return { findings: [] };
  if (objectsOf(diagnostic.spans).length > 0) return { findings: [findingOf(diagnostic, message)] };
  if (SUMMARY.test(message)) return { findings: [] };
  if (severityOf(diagnostic.level) !== 'error') return { findings: [findingOf(diagnostic, message)] };
  // The last note has the cause. Those before it may hold a linker's whole command line.
  return { findings: [], failures: [joinLines(message, textOf(objectsOf(diagnostic.children).at(-1)?.message))] };
}

function findingOf(diagnostic: Fields, headline: string): WrittenFinding {
  const code = textOf(fieldsOf(diagnostic.code).code);
  const spans = objectsOf(diagnostic.spans);
  const primary = spans.find((span) => span.is_primary === true) ?? spans[0] ?? {};
  const place = placeOfSpan(ownSpanOf(primary));
  const children = objectsOf(diagnostic.children).filter((child) => !LINT_LEVEL.test(saidBy(child)));
  const link = children.map((child) => LINK.exec(saidBy(child))?.[1]).find(Boolean);
  const remarks = children.filter((child) => objectsOf(child.spans).length === 0 && !LINK.test(saidBy(child)));
  const message = joinLines(
    headline,
    textOf(primary.label),
    ...remarks.map((child) => `${stringOf(child.level) ?? 'note'}: ${saidBy(child)}`),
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

function saidBy({ message }: Fields): string {
  return stringOf(message) ?? '';
}

/** Where the project's own macro was used, if the finding is inside it. */
function callOf(primary: Fields): WrittenNote[] {
  const { span } = fieldsOf(ownSpanOf(primary).expansion);
  return isObject(span) ? [noteAt(span, 'In this macro call')] : [];
}

function isApplicable(span: Fields): boolean {
  return span.suggestion_applicability === 'MachineApplicable' && typeof span.suggested_replacement === 'string';
}

/** A suggestion that is no fix is still worth reading. */
function notesOf(child: Fields): WrittenNote[] {
  return objectsOf(child.spans)
    .filter((span) => !isApplicable(span))
    .map((span) => {
      const replacement = textOf(span.suggested_replacement)?.trim();
      return noteAt(span, replacement ? `${saidBy(child)}: \`${replacement}\`` : (textOf(span.label) ?? saidBy(child)));
    });
}

/** The spans of a suggestion are the parts of one fix, unless they are all the same place. */
function fixesOf(child: Fields, code: string | undefined): WrittenFix[] {
  const spans = objectsOf(child.spans);
  if (spans.length === 0 || !spans.every(isApplicable)) return [];
  const edits = spans.map((span) => ({ ...placeOfSpan(span), text: stringOf(span.suggested_replacement) }));
  const said = saidBy(child);
  // Clippy calls many of its suggestions just "try".
  const label = said.includes(' ') ? said.charAt(0).toUpperCase() + said.slice(1) : fixLabel(code);
  const places = new Set(edits.map(({ file, span }) => JSON.stringify([file, span])));
  return (places.size === 1 ? edits.map((edit) => [edit]) : [edits]).map((group) => ({ label, edits: group }));
}
