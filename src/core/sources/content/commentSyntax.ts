import { getOrCreate, listOf } from '../../collections';
import type { ContentTypeDeclaration } from '../../declarations/contentTypesSchema';
import { LANGUAGES } from '../languages/languages';
import type { Syntax } from '../languages/lexer';
import { FALLBACK } from '../languages/syntaxes/others';
import { underTemplate, withTemplateComments } from '../languages/templateComments';
import { block, line, nested, quoted } from '../languages/tokens';
import { ancestryOf } from './contentTypes';

type Comments = NonNullable<ContentTypeDeclaration['comments']>;

const MARKUP_AND_DATA = new Set(
  'conf dockercompose html ini jinja liquid plaintext properties sql twig xml xsl yaml'.split(' '),
);

/** The comment syntax of a content type: its own, or else its nearest base's, or else the plain fallback. */
export function syntaxOf(
  contentType: string | undefined,
  { contentTypes = [] }: { readonly contentTypes?: readonly ContentTypeDeclaration[] | undefined },
): Syntax {
  for (const id of ancestryOf(contentType, contentTypes)) {
    const comments = contentTypes.find((type) => type.id === id && type.comments)?.comments;
    const syntax = comments ? getOrCreate(compiled, comments, declaredSyntax) : LANGUAGES.get(id)?.syntax;
    if (syntax) return templated(syntax, MARKUP_AND_DATA.has(id));
  }
  return templated(FALLBACK, true);
}

const templatedSyntaxes = { under: new WeakMap<Syntax, Syntax>(), beside: new WeakMap<Syntax, Syntax>() };

function templated(host: Syntax, isMarkupOrData: boolean): Syntax {
  // A diff or a log only quotes other files.
  if (host.length === 0) return host;
  const known = isMarkupOrData ? templatedSyntaxes.under : templatedSyntaxes.beside;
  return getOrCreate(known, host, isMarkupOrData ? underTemplate : withTemplateComments);
}

const compiled = new WeakMap<Comments, Syntax>();

function declaredSyntax(comments: Comments): Syntax {
  const { block: pair, strings = ['"'] } = comments;
  return (
    [
      ...listOf(comments.line).map((open) => ({ open, token: line(open) })),
      ...(pair ? [{ open: pair[0], token: (comments.nested ? nested : block)(...pair) }] : []),
      ...strings.map((open) => ({ open, token: quoted(open, { multiline: open.length > 1 }) })),
    ]
      // Longest first, so that `--` does not hide `--[[`.
      .sort((a, b) => b.open.length - a.open.length)
      .map(({ token }) => token)
  );
}
