// eslint-disable-next-line no-control-regex -- Colours and links in a terminal.
const ESCAPES = /\x1b\[[\d;?]*[a-zA-Z]|\x1b\]8;[^\x07\x1b]*(?:\x07|\x1b\\)/g;

export function withoutEscapes(text: string): string {
  return text.replace(ESCAPES, '');
}
