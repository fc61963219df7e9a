import type MarkdownIt from 'markdown-it';
import { securityLevelOf } from '../../model/markers/derivedFields';
import { attributeText, type Marker, type RuleText } from '../../model/markers/marker';
import { oneLine } from '../../model/text/wording';
import { originOf } from './labels';

/** The page may run nothing and load nothing, even if some markup did get through. */
const POLICY = "default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'unsafe-inline'";
const STYLE = `
body { max-width: 50em; padding: 0 2em 2em; font-size: 1.08em; line-height: 1.55; overflow-wrap: anywhere; }
h1 { font-size: 1.5em; line-height: 1.3; margin-bottom: 0.3em; }
section { border-top: 1px solid var(--vscode-panel-border); margin-top: 1em; }
section h1, h2 { font-size: 1.2em; }
pre { padding: 0.8em; overflow-x: auto; background: var(--vscode-textCodeBlock-background); }
pre code { padding: 0; background: none; color: var(--vscode-editor-foreground); }
code { font-family: var(--vscode-editor-font-family); }
table { border-collapse: collapse; }
th, td { padding: 0.2em 0.6em; border: 1px solid var(--vscode-panel-border); }
.facts { color: var(--vscode-descriptionForeground); }
.plain { white-space: pre-wrap; }`;
/** Tools put Markdown in SARIF's plain-text fields. Other text stays plain, or `__init__` would turn bold. */
const SIGN_OF_MARKDOWN = /^#{1,6} |^[-*] |^~~~|^\||`|\]\(|\]: |\*\*/m;

const isWebAddress = (url: string): boolean => /^https?:\/\//i.test(url);

/** All that a tool says about a marker's rule, as HTML with no script or image, and links only to the web. */
export function rulePageOf(marker: Marker, Parser: typeof MarkdownIt): string {
  const markdown = new Parser({ html: false });
  markdown.validateLink = isWebAddress;
  // An image is then rendered as a link.
  markdown.disable('image');
  const escape = (text: string): string => markdown.utils.escapeHtml(text);
  const render = (text: string): string =>
    SIGN_OF_MARKDOWN.test(text) ? markdown.render(text) : `<p class="plain">${escape(text)}</p>`;

  const { summary, description, help } = marker.details?.rule ?? {};
  const [tags, score, url] = ['tags', 'securitySeverity', 'helpUrl'].map((name) => attributeText(marker, name));
  const facts = [
    summary && originOf(marker),
    score && `Security severity: ${score} (${securityLevelOf(marker) ?? 'none'})`,
    tags && `Tags: ${tags}`,
  ].flatMap((fact) => (fact ? escape(fact) : []));
  if (url && isWebAddress(url)) facts.push(`<a href="${escape(url)}">${escape(url)}</a>`);
  const sections = [description, help].flatMap((text) => (text ? `<section>${render(text)}</section>` : []));
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<style>${STYLE}</style>
</head>
<body>
<h1>${escape(summary ?? originOf(marker))}</h1>
<p class="facts">${facts.join('<br>')}</p>
${sections.join('\n')}
</body>
</html>`;
}

const MAX_PARAGRAPH_LENGTH = 2000;

/** A few lines of plain text about a rule, for a tooltip. Lines that repeat the message or each other are left out. */
export function ruleSummaryOf({ summary, description, help }: RuleText, message: string): string[] {
  const lines = [summary, description, help].flatMap((text) => (text && firstParagraphOf(text)) || []);
  const isSaid = (line: string, index: number): boolean =>
    message.includes(line) ||
    lines.some((other, at) => at !== index && other.includes(line) && (other !== line || at < index));
  return lines.filter((line, index) => !isSaid(line, index));
}

/** Skips headings and code, which say little by themselves. */
function firstParagraphOf(text: string): string {
  const [prose = ''] = text.split(/^(?:```|~~~)/m, 1);
  const [first = ''] = prose
    .replace(/^#{1,6} .*/gm, '')
    .trim()
    .split('\n\n', 1);
  return oneLine(withoutMarks(first.slice(0, MAX_PARAGRAPH_LENGTH)));
}

/** Strips link and bold syntax for readability. This is no sanitizer: the caller escapes the text. */
function withoutMarks(text: string): string {
  return text.replace(/!?\[([^[\]]*)\]\(https?:[^()\s]*\)/g, '$1').replace(/(?<![\w`])\*\*(\w[^*]*)\*\*/g, '$1');
}
