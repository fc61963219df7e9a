import { toolFinding } from '../knownTools';
import { matchLines, type LayoutMatch } from '../layout';
import { locatedLineOf, positionOf } from '../locatedLine';
import type { Log } from '../log';
import { messagePartsOf } from '../messageParts';

const COMMAND = /^\s*::(error|warning|notice) (.*?)::(.*)/;
/** A title is a code, or a tool with the code in brackets, or else prose. */
const TITLE = /^(?:([\w-]+) \((\S+)\)|(\S+))$/;

/** GitHub's `::error file=a.js,line=1::message`. */
export function workflowCommands(lines: readonly string[], log: Log): LayoutMatch[] {
  return matchLines(lines, (line, start) => {
    const [, level, list = '', data = ''] = COMMAND.exec(line) ?? [];
    if (level === undefined) return undefined;
    const properties = new Map(
      list
        .split(',')
        .map((pair) => [pair.slice(0, pair.indexOf('=')).trim(), unescaped(pair.slice(pair.indexOf('=') + 1))]),
    );
    const { file, title = '', col, ...others } = Object.fromEntries(properties);
    if (!file) return undefined;

    const [, tool, bracketed, bare] = TITLE.exec(title) ?? [];
    const position = positionOf({ column: col, ...others });
    const said = withoutPlace(unescaped(data), position.line);
    const titled = bracketed ?? bare;
    const parts = messagePartsOf(said);
    // What looks like a code in the message is one only if the title agrees or has none.
    const { code, message } = titled === undefined || titled === parts.code ? parts : { code: titled, message: said };
    const named = tool === undefined ? undefined : { source: tool.toLowerCase() };
    const finding = toolFinding(
      log,
      log.pathAt(start, file),
      position,
      { level, code, message: message || title },
      named,
    );
    return { start, end: start + 1, findings: [finding] };
  });
}

/** Some tools say the place again, for those who read the log. */
function withoutPlace(message: string, line: number | undefined): string {
  const located = locatedLineOf(message);
  if (located && line !== undefined && located.line === line) return located.rest.replace(/^[:\s]+/, '');
  return message.replace(/^\d+:\d+ /, '');
}

function unescaped(text: string): string {
  return text.replace(/%(?:0A|0D|25|2C|3A)/gi, decodeURIComponent);
}
