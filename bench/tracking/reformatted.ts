import { format, type Options } from 'prettier';
import ts from 'typescript';
import { splitLines } from '../../src/core/model/text/lines';
import { rangeOf, type Range } from '../../src/core/model/text/range';
import type { Source } from './sources';
import { lineQuestion, type Trial } from './trial';

export const NARROW: Options = { printWidth: 50, semi: false, singleQuote: true, useTabs: true, arrowParens: 'avoid' };
export const WIDE: Options = { printWidth: 160, tabWidth: 4, trailingComma: 'none', objectWrap: 'collapse' };

/** A file before and after Prettier. The parser knows the answers: the nth statement or identifier stays the nth. */
export async function reformat(
  { name, text }: Source,
  options: Options,
): Promise<{ statements: Trial; identifiers: Trial }> {
  const formatted = await format(text, { ...options, parser: 'babel', quoteProps: 'preserve' });
  const [before, after] = [splitLines(text), splitLines(formatted)];
  const pairsOf = (test: (node: ts.Node) => boolean): [Range, Range][] => {
    const [old, now] = [rangesOf(text, test), rangesOf(formatted, test)];
    if (old.length !== now.length) throw new Error(`Prettier changed the syntax tree of ${name}.`);
    return old.map((range, index) => [range, now[index] ?? range]);
  };

  const statements = pairsOf((node) => ts.isStatement(node) && !ts.isEmptyStatement(node) && !ts.isBlock(node))
    .filter(([old]) => before[old.startLine]?.search(/\S/) === old.startColumn)
    .map(([old, now]) => lineQuestion(before, old.startLine, [now.startLine]));
  const identifiers = pairsOf(ts.isIdentifier)
    .filter(([old]) => before[old.startLine]?.trim().length !== old.endColumn - old.startColumn)
    .map(([range, exact]) => ({ range, lines: [exact.startLine], exact }));
  return {
    statements: { name, before, after, questions: statements },
    identifiers: { name, before, after, questions: identifiers },
  };
}

function rangesOf(text: string, test: (node: ts.Node) => boolean): Range[] {
  const file = ts.createSourceFile('file.js', text, ts.ScriptTarget.Latest, true);
  const ranges: Range[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) {
      const start = file.getLineAndCharacterOfPosition(node.getStart());
      const end = file.getLineAndCharacterOfPosition(node.end);
      ranges.push(rangeOf(start.line, start.character, end.line, end.character));
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return ranges;
}
