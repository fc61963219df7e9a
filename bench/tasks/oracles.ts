// Where the comments and the prose of a text are, according to a real parser of its language.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import ts from 'typescript';

export interface Source {
  readonly path: string;
  readonly text: string;
}

/** The words of a comment, or of a kind of prose, and the line and column, from 0, where they start. */
export type Piece = readonly [line: number, column: number, text: string, kind?: 'docstring' | 'paragraph' | 'heading'];

/** For each source, its comments, or null if the parser rejects it. */
export type Oracle = (sources: readonly Source[]) => (Piece[] | null)[];

/** Every comment lies in the trivia before some token. */
export const typeScriptParser: Oracle = (sources) =>
  sources.map(({ path, text }) => {
    const file = ts.createSourceFile(
      path,
      text,
      { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone },
      true,
    );
    if ((file as unknown as { parseDiagnostics: unknown[] }).parseDiagnostics.length > 0) return null;
    const pieces: Piece[] = [];
    const pending: ts.Node[] = [file];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (!ts.isToken(node)) for (const child of node.getChildren(file)) pending.push(child);
      else if (!ts.isJsxText(node)) {
        const trivia = text.slice(node.pos, node.getStart(file));
        if (!trivia.includes('/')) continue;
        const { line, character } = file.getLineAndCharacterOfPosition(node.pos);
        pieces.push([line, character, trivia]);
      }
    }
    return pieces;
  });

export const pythonParser: Oracle = (sources) => {
  const input = JSON.stringify(sources.map(({ text }) => text));
  const output = execFileSync('python3', [join(import.meta.dirname, 'comments.py')], { input, maxBuffer: 2 ** 30 });
  return JSON.parse(output.toString()) as (Piece[] | null)[];
};

const markdown = new MarkdownIt('commonmark');

/** Paragraphs and headings without their inline code. Tells no columns, and takes no file that has a comment. */
export const markdownParser: Oracle = (sources) =>
  sources.map(({ text }) => {
    if (text.includes('<!--') || text.startsWith('---')) return null;
    return markdown.parse(text, {}).flatMap(({ type, map, content }, index, tokens): Piece[] => {
      if (type !== 'inline' || !map) return [];
      const words = content.replace(/(?<![`\\])(`+)(?!`)[^]*?(?<!`)\1(?!`)/g, (code) => code.replace(/\S/g, '`'));
      return [[map[0], 0, words, tokens[index - 1]?.type === 'heading_open' ? 'heading' : 'paragraph']];
    });
  });
